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
  overlaps_.assign(numbers_.size(), BigMatrix(2, 1, program_.precision()));
  const auto factorise_block = [this](Index k) {
    const Index j = numbers_[k];
    const BlockPoint& own = point_.blocks.at(j);
    const BigMatrix traces(own.x.rows(), 1, own.x.precision());
    const auto refuse = [j](std::string_view matrix) {
      throw InputError(fmt::format("{} of block {} is not positive definite", matrix, j));
    };
    systems[k].clear();
    for (const int e : kParities) {
      if (program_.shapes[j].basis_size(e) == 0) continue;
      const Constraints constraints(program_.shapes[j], program_.blocks.at(j).bases[e], algebra_);
      const auto inverse = inverse_factor_of(own.primal[e], algebra_);
      if (!inverse) return refuse("X");
      BigMatrix pairing = constraints.pairing(own.dual[e]);
      constraints.subtract_paired_traces(traces, pairing);
      systems[k].add_cone(constraints.inverse_pairing(*inverse), std::move(pairing));
      for (Index i = 0; i < own.dual[e].rows(); ++i) {
        algebra_.multiply({View(overlaps_[k]).row_range(1, 1), View(own.primal[e]).row_range(i, 1),
                           View(own.dual[e]).col_range(i, 1), Update::add});
      }
    }
    View(overlaps_[k]).set(0, 0, dot(own.x, traces));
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
  std::vector<BigMatrix> terms(right.size());
  for (Index k = 0; k < std::ssize(right); ++k)
    terms[k] = algebra_.product_of(left(k).transposed(), right[k]);
  const std::vector<View> views(terms.begin(), terms.end());
  return View(sum_over_ranks(views, 1, algebra_.precision(), context_.cluster())).real(0, 0);
}

Real ObjectiveModel::distance_from_optimum() {
  std::vector<BigMatrix> c(numbers_.size());
  std::vector<BigMatrix> by(numbers_.size());
  context_.run(static_cast<Index>(numbers_.size()), [&](Index k) {
    c[k] = program_.blocks.at(numbers_[k]).c;
    by[k] = algebra_.product_of(program_.blocks.at(numbers_[k]).b, point_.y);
  });
  const auto x = std::bind_front(&ObjectiveModel::x_of, this);
  const View objective = program_.objective;
  const Real dual = dot(objective.row_range(1, program_.variables()), point_.y);
  const BigMatrix overlaps = sum_over_ranks(std::vector<View>(overlaps_.begin(), overlaps_.end()),
                                            2, algebra_.precision(), context_.cluster());
  const Real gap = abs(dot_over_blocks(x, c) - dual);
  const Real residual = abs(dot_over_blocks(x, by) - dual);
  return std::max({gap, residual, largest_magnitude(overlaps)}) /
         std::max(Real(1, dual.precision()), 2 * abs(objective.real(0, 0) + dual));
}

ObjectiveModel::Estimate ObjectiveModel::estimate(SampledProgram changed, bool is_linear) {
  const auto count = static_cast<Index>(numbers_.size());
  const Index variables = program_.variables();
  const auto x = std::bind_front(&ObjectiveModel::x_of, this);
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
