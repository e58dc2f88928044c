#include "mip/driver/unbounded.hpp"

#include <algorithm>

#include "mip/driver/fixed_model.hpp"

namespace infimum::mip {
namespace {

/// With rational data, a ray of the relaxation and one solution make the model unbounded.
Answer seek_any_solution(Reformulation model, std::vector<double> ray, Settings settings,
                         Monitor& monitor) {
  std::ranges::fill(model.lp.cost, 0.0);
  settings.on_news = nullptr;
  settings.start = settings.known = nullptr;
  Answer answer = search_model(model, settings, monitor);
  if (answer.status != Status::infeasible) answer.bound = -kInfinity;
  if (!answer.best) return answer;
  answer.status = Status::unbounded;
  answer.ray = std::move(ray);
  return answer;
}

/// The ray may exist only on one side of the disjunction, so each side is searched alone.
Answer split(const Reformulation& model, std::size_t which, Settings settings, Monitor& monitor) {
  settings.known = nullptr;
  Answer total;
  total.status = Status::infeasible;
  total.bound = kInfinity;
  for (const bool holds : {true, false}) {
    Reformulation part = model;
    const auto [condition, slack] = part.disjunctions[which];
    part.disjunctions.erase(part.disjunctions.begin() + static_cast<std::ptrdiff_t>(which));
    const Literal literal = holds ? condition : condition.negated();
    double& bound =
        (sign_of(literal.side) > 0 ? part.lp.col_lower : part.lp.col_upper)[literal.col()];
    bound = sign_of(literal.side) * std::max(sign_of(literal.side) * bound, literal.value);
    if (holds) part.lp.col_upper[slack] = 0;
    // A part's bound says nothing about the whole.
    Settings own = settings;
    if (total.best) own.start = total.best.get();
    if (settings.on_news) {
      own.on_news = [&settings](Standing standing) {
        standing.bound = -kInfinity;
        settings.on_news(standing);
      };
    }
    Answer answer = search_model(part, own, monitor);
    answer.nodes += total.nodes + 1;
    answer.iterations += total.iterations;
    const bool is_settled = answer.status == Status::optimal || answer.status == Status::infeasible;
    answer.bound = is_settled || !holds ? std::min(answer.bound, total.bound) : -kInfinity;
    total = std::move(answer);
    if (!is_settled) break;
  }
  return total;
}

}  // namespace

Answer search_model(const Reformulation& model, Settings settings, Monitor& monitor) {
  settings.disjunctions = model.disjunctions;
  Answer answer{branch_and_cut(model.lp, strict_verifier(model, settings.options, monitor),
                               settings, monitor),
                {}};
  if (answer.status != Status::unbounded) return answer;
  LpResult relaxed = solve_plainly(model.lp, settings.options, monitor.branch());
  if (relaxed.status != Status::unbounded) {
    answer.status = is_definite(relaxed.status) ? Status::numerical_trouble : relaxed.status;
    return answer;
  }
  for (std::size_t k = 0; k < model.disjunctions.size(); ++k) {
    if (relaxed.primal_ray[model.disjunctions[k].slack] > 0)
      return split(model, k, settings, monitor);
  }
  Answer any = seek_any_solution(model, std::move(relaxed.primal_ray), settings, monitor);
  if (any.best || !answer.best) return any;
  // The start is from another part of a split, and stays the best.
  any.best = answer.best;
  if (any.status == Status::infeasible) any.status = Status::optimal;
  return any;
}

}  // namespace infimum::mip
