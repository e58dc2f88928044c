#include "sdp/objective_model.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"
#include "sdp/reductions.hpp"
#include "sdp/solver/cone.hpp"

namespace infimum::sdp {

ObjectiveModel::ObjectiveModel(const SampledProgram& program, const SdpPoint& point,
                               SdpContext& context)
    : p(program.blocks.size()),
      program_(program),
      point_(point),
      context_(context),
      algebra_(context.algebra()) {
  for (const auto& [number, block] : program.blocks) {
    const SdpShape& shape = program.shapes[number];
    systems.emplace_back(shape, BlockGroup(shape.rows(), single_process()), block.b,
                         p[numbers_.size()], algebra_);
    numbers_.push_back(number);
  }
}

void ObjectiveModel::factorise() {
  const auto factorise_block = [this](Index k) {
    const Index j = numbers_[k];
    const auto refuse = [j](std::string_view matrix) {
      throw InputError(fmt::format("{} of block {} is not positive definite", matrix, j));
    };
    systems[k].clear();
    for (const int e : kParities) {
      if (program_.shapes[j].basis_size(e) == 0) continue;
      const Constraints constraints(program_.shapes[j], program_.blocks.at(j).bases[e], algebra_);
      const auto inverse = inverse_factor_of(point_.blocks.at(j).primal[e], algebra_);
      if (!inverse) return refuse("X");
      systems[k].add_cone(constraints.inverse_pairing(*inverse),
                          constraints.pairing(point_.blocks.at(j).dual[e]));
    }
    if (!systems[k].factor() && !algebra_.is_stopping()) refuse("the Schur complement");
    systems[k].solve_for_p();
  };
  fail_together(context_.cluster(),
                [&] { algebra_.run(static_cast<Index>(numbers_.size()), factorise_block); });
  context_.halt_together();
  try {
    std::vector<double> seconds(p.size());
    q = factor_of_q(p, program_.variables(), seconds, context_);
  } catch (const Breakdown& failure) {
    throw InputError(failure.message);
  }
}

Real ObjectiveModel::dot_over_blocks(const std::function<View(Index)>& left,
                                     const std::vector<BigMatrix>& right) {
  std::vector<BigMatrix> terms;
  for (Index k = 0; k < std::ssize(right); ++k)
    terms.push_back(algebra_.product_of(left(k).transposed(), right[k]));
  const std::vector<View> views(terms.begin(), terms.end());
  return View(sum_over_ranks(views, 1, algebra_.precision(), context_.cluster())).real(0, 0);
}

ObjectiveModel::Estimate ObjectiveModel::estimate(SampledProgram changed, bool is_linear) {
  const auto count = static_cast<Index>(numbers_.size());
  const Index variables = program_.variables();
  const auto x = [this](Index k) { return View(point_.blocks.at(numbers_[k]).x); };
  const auto dot = [this](const View& a, const View& b) {
    return View(algebra_.product_of(a.transposed(), b)).real(0, 0);
  };
  const auto objective_at_y = [&](const View& objective) {
    return objective.real(0, 0) + dot(objective.row_range(1, variables), point_.y);
  };

  subtract(changed.objective, program_.objective);
  std::vector<BigMatrix> g(count);
  std::vector<BigMatrix> changed_terms(count);
  context_.run(count, [&](Index k) {
    const SampledBlock& before = program_.blocks.at(numbers_[k]);
    const SampledBlock& change = changed.blocks.at(numbers_[k]);
    subtract(change.c, before.c);
    subtract(change.b, before.b);
    g[k] = algebra_.product_of(change.b, point_.y);
    subtract(g[k], change.c);
    changed_terms[k] = algebra_.product_of(View(change.b).transposed(), x(k));
  });
  Estimate found{.first_order = objective_at_y(changed.objective) - dot_over_blocks(x, g)};

  if (!is_linear) {
    const BigMatrix residual = copy_of(View(changed.objective).row_range(1, variables));
    subtract(residual, sum_over_ranks(std::vector<View>(changed_terms.begin(), changed_terms.end()),
                                      variables, algebra_.precision(), context_.cluster()));
    const std::vector<BigMatrix> dx = g;
    std::vector<std::vector<BigMatrix>> strips(count);
    context_.run(count, [&](Index k) { strips[k] = systems[k].begin_solve(dx[k]); });
    std::vector<View> terms;
    for (const auto& own : strips) terms.insert(terms.end(), own.begin(), own.end());
    const BigMatrix dy = solve_with_q(q, residual, terms, context_);
    context_.run(count, [&](Index k) { systems[k].finish_solve(dx[k], dy); });
    found.second_order =
        (dot(residual, dy) - dot_over_blocks([&dx](Index k) { return View(dx[k]); }, g)) / 2;
  }
  found.objective = objective_at_y(program_.objective) + found.first_order + found.second_order;
  context_.halt_together();
  return found;
}

}  // namespace infimum::sdp
