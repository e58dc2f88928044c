#include "lp/check/integers.hpp"

#include <fmt/core.h>

#include "infimum/lp_check.hpp"
#include "lp/model/conditions.hpp"

namespace infimum::lp {
namespace {

/// To the inner bounds, as far as those are within the tolerance of the outer.
void narrow(double& lower, double& upper, double inner_lower, double inner_upper) {
  constexpr double kSlack = 1e-6;
  lower = lower > inner_upper && lower <= inner_upper + kSlack ? inner_upper
                                                               : std::max(lower, inner_lower);
  upper = upper < inner_lower && upper >= inner_lower - kSlack ? inner_lower
                                                               : std::min(upper, inner_upper);
}

LinearProgram with_conditions_fixed(const LinearProgram& lp, const std::vector<double>& x) {
  LinearProgram fixed{lp.sense,     lp.offset,    lp.cost,      lp.col_lower,
                      lp.col_upper, lp.row_lower, lp.row_upper, lp.matrix};
  fixed.exact_numbers = lp.exact_numbers;
  const auto hold = [&](Index j, double lower, double upper) {
    narrow(fixed.col_lower[j], fixed.col_upper[j], lower, upper);
  };
  for (const auto& [j, lower, upper] : lp.semicontinuous) {
    const bool is_off = lower > upper || std::abs(x[j]) < std::max(lower - x[j], x[j] - upper);
    hold(j, is_off ? 0 : lower, is_off ? 0 : upper);
  }
  for (const OrderedSet& set : lp.ordered_sets) {
    const auto size = static_cast<Index>(set.cols.size());
    const auto weight = [&](Index k) {
      return std::abs(x[set.cols[k]]) + (set.type == 2 ? std::abs(x[set.cols[k + 1]]) : 0);
    };
    Index first = 0;
    for (Index k = 1; k + set.type <= size; ++k) first = weight(k) > weight(first) ? k : first;
    for (Index k = 0; k < size; ++k) {
      if (k < first || k >= first + set.type) hold(set.cols[k], 0, 0);
    }
  }
  for (const auto& [i, j, value, lower, upper] : lp.indicators) {
    if ((x[j] > 0.5) == value) narrow(fixed.row_lower[i], fixed.row_upper[i], lower, upper);
  }
  return fixed;
}

/// The ray must keep the choices that it makes far along.
LpEvidence check_integer_ray(const LinearProgram& lp, const LpSolution& solution,
                             double tolerance) {
  std::vector<double> far = solution.x;
  for (std::size_t j = 0; j < std::min(far.size(), solution.primal_ray.size()); ++j)
    far[j] += 1e9 * solution.primal_ray[j];
  return check(with_conditions_fixed(lp, far), solution, tolerance);
}

}  // namespace

bool claims_integers(const LinearProgram& lp, const LpSolution& solution) {
  const bool lacks_duals =
      solution.status == Status::optimal && solution.y.empty() && lp.rows() > 0;
  return (solution.search || lacks_duals) && is_discrete(lp);
}

LinearProgram with_choices_fixed(const LinearProgram& lp, const std::vector<double>& x) {
  LinearProgram fixed = with_conditions_fixed(lp, x);
  for (Index j = 0; j < std::ssize(lp.integer); ++j) {
    if (lp.integer[j])
      narrow(fixed.col_lower[j], fixed.col_upper[j], std::rint(x[j]) + 0.0, std::rint(x[j]) + 0.0);
  }
  return fixed;
}

LpEvidence check_integer_point(const LinearProgram& lp, const LpSolution& solution,
                               double tolerance) {
  if (std::ssize(solution.x) != lp.cols()) return examine_point(lp, solution.x, tolerance).evidence;
  LpSolution rounded = solution;
  rounded.search.reset();
  rounded.row_activity.clear();
  for (Index j = 0; j < std::ssize(lp.integer); ++j) {
    if (!lp.integer[j]) continue;
    rounded.x[j] = std::rint(solution.x[j]);
    if (!(std::abs(solution.x[j] - rounded.x[j]) <= tolerance))
      return {.failure = fmt::format("the integer column {} is {}", lp.col_name(j), solution.x[j])};
  }
  LinearProgram fixed = with_choices_fixed(lp, rounded.x);
  fixed.col_names = lp.col_names;
  fixed.row_names = lp.row_names;
  const Findings point = examine_point(fixed, rounded.x, tolerance);
  if (point.verdict == Verdict::rejected) return point.evidence;
  if (solution.status == Status::unbounded) return check_integer_ray(lp, rounded, tolerance);
  const Objective objective = objective_at(lp, rounded.x);
  if (!(std::abs(solution.objective - objective.value) <= tolerance * objective.scale())) {
    return {.failure = fmt::format("the objective is stated as {}, but x gives {}",
                                   solution.objective, objective.value)};
  }
  const double sign = lp.sense == Sense::minimize ? 1 : -1;
  if (solution.search &&
      sign * (solution.search->bound - objective.value) > tolerance * objective.scale())
    return {.failure = fmt::format("the bound {} is beyond the point's own objective",
                                   solution.search->bound)};
  if (solution.y.empty()) return point.evidence;
  rounded.status = Status::optimal;
  LpEvidence evidence = check(fixed, rounded, tolerance);
  evidence.is_relative = evidence.is_confirmed = false;
  evidence.primal_residual = point.evidence.primal_residual;
  return evidence;
}

}  // namespace infimum::lp
