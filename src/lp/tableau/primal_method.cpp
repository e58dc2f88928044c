#include "lp/tableau/primal_method.hpp"

#include <algorithm>
#include <cmath>

namespace infimum::lp::tableau {
namespace {

/// Violations that a rebuild uncovers in phase 2 are left to the end, up to this many tolerances.
constexpr double kDriftAllowance = 100;

}  // namespace

PrimalMethod::Outcome PrimalMethod::run() {
  prepare(rules_.settings().primal_tolerance);
  while (true) {
    const Index col = rules_.choose_violation();
    if (col < 0 && rules_.relax_pivot_tolerance()) continue;
    if (col < 0) return in_phase_one() ? Outcome::infeasible : Outcome::optimal;
    rules_.before_step(in_phase_one() ? "primal phase 1" : "primal phase 2");

    const double reduced_cost = state_.nonbasic.value[col];
    const double direction = -std::copysign(1.0, reduced_cost);
    const std::span<const double> col_entries = state_.tableau.load_column(col);
    const RatioTest::Answer answer = ratio_test_.choose(
        state_.basic, {.rates = col_entries,
                       .direction = direction,
                       .slope = std::abs(reduced_cost),
                       .tolerance = rules_.settings().primal_tolerance,
                       .by_least_index = rules_.uses_least_index(),
                       .longest_step = step_to_far_bounds(col_entries, direction)});
    const double range = state_.nonbasic.toll[col];
    if (std::isfinite(range) && range <= answer.step) {
      state_.flip({&col, 1});
      finish_step(true);
    } else if (answer.position >= 0) {
      const PivotRules::Verdict verdict = rules_.judge(answer.position, col, col_entries);
      if (verdict == PivotRules::Verdict::rebuild) rebuild();
      if (verdict == PivotRules::Verdict::accept) take_step(col, col_entries, direction, answer);
    } else if (!state_.is_fresh()) {
      rebuild();
    } else {
      unbounded_column_ = col;
      return in_phase_one() ? Outcome::infeasible : Outcome::unbounded;
    }
  }
}

void PrimalMethod::prepare(double tolerance) {
  Side& basic = state_.basic;
  const bool had_other_costs = in_phase_one();
  infeasible_rows_.clear();
  for (Index row = 0; row < basic.size(); ++row) {
    if (std::abs(basic.excess(row)) > tolerance) infeasible_rows_.push_back(row);
  }
  state_.restore_costs();
  if (in_phase_one()) std::ranges::fill(state_.cost, 0.0);
  for (const Index row : infeasible_rows_) {
    const Index v = basic.variable[row];
    const bool is_above = basic.excess(row) > 0;
    state_.cost[v] = is_above ? 1 : -1;
    if (is_above) {
      basic.lower[row] = state_.upper[v];
      basic.upper[row] = kInfinity;
    } else {
      basic.lower[row] = -kInfinity;
      basic.upper[row] = state_.lower[v];
    }
    basic.toll[row] = 1;
  }
  if (in_phase_one() || had_other_costs) state_.reprice();
  rules_.begin(linalg::Lines::columns);
}

void PrimalMethod::rebuild() {
  state_.rebuild();
  prepare(rules_.settings().primal_tolerance * (in_phase_one() ? 1 : kDriftAllowance));
}

/// An infeasible variable may pass the bound that it violates, but not its other one.
double PrimalMethod::step_to_far_bounds(std::span<const double> col_entries,
                                        double direction) const {
  double longest = kInfinity;
  for (const Index row : infeasible_rows_) {
    const Index v = state_.basic.variable[row];
    const double approach = -state_.cost[v] * direction * col_entries[row];
    const double far_bound = state_.cost[v] > 0 ? state_.lower[v] : state_.upper[v];
    const double room =
        std::abs(far_bound - state_.basic.value[row]) + rules_.settings().primal_tolerance;
    longest = std::min(longest, room / std::max(approach, 0.0));
  }
  return longest;
}

void PrimalMethod::take_step(Index col, std::span<const double> col_entries, double direction,
                             const RatioTest::Answer& answer) {
  const Side& basic = state_.basic;
  const Index row = answer.position;
  const Index leaving = basic.variable[row];
  const bool rises = direction * col_entries[row] > 0;
  const bool was_infeasible = std::isfinite(basic.toll[row]);
  const bool was_fixed = state_.lower[leaving] == state_.upper[leaving];
  const double bound = rises ? basic.upper[row] : basic.lower[row];
  const std::span<const double> row_entries = state_.tableau.load_row(row);
  if (was_infeasible) {
    linalg::dense_kernels().add_scaled(state_.nonbasic.value, -state_.cost[leaving],
                                       row_entries.data());
    state_.cost[leaving] = 0;
    std::erase(infeasible_rows_, row);
  }
  // A variable that is already beyond its bound stays there: the step must not go backwards.
  state_.exchange(
      {.row = row,
       .col = col,
       .row_entries = row_entries,
       .col_entries = col_entries,
       .step = direction * answer.step,
       .leaves_to = rises != was_infeasible ? BasisStatus::at_upper : BasisStatus::at_lower,
       .rest = answer.step > 0 ? bound : basic.value[row]});
  if (was_infeasible && !in_phase_one()) begin_phase_two();
  finish_step(was_infeasible || was_fixed || answer.step > PivotRules::kLeastProgress);
}

void PrimalMethod::finish_step(bool made_progress) {
  if (in_phase_one()) release_feasible_rows();
  rules_.after_step(made_progress);
  if (rules_.wants_perturbation()) perturb_bounds();
}

/// Takes the variables that have become feasible out of the objective of phase 1.
void PrimalMethod::release_feasible_rows() {
  const Side& basic = state_.basic;
  std::erase_if(infeasible_rows_, [&](Index row) {
    double& cost = state_.cost[basic.variable[row]];
    const double violation =
        cost > 0 ? basic.value[row] - basic.lower[row] : basic.upper[row] - basic.value[row];
    if (violation > rules_.settings().primal_tolerance) return false;
    linalg::dense_kernels().add_scaled(state_.nonbasic.value, -cost,
                                       state_.tableau.load_row(row).data());
    cost = 0;
    state_.bound_row(row);
    return true;
  });
  if (!in_phase_one()) begin_phase_two();
}

void PrimalMethod::begin_phase_two() {
  state_.restore_costs();
  state_.reprice();
}

/// Moves each bound that a basic variable touches away from it. A fixed variable keeps its bounds:
/// it leaves once and for all.
void PrimalMethod::perturb_bounds() {
  const Side& basic = state_.basic;
  const double tolerance = rules_.settings().primal_tolerance;
  for (Index row = 0; row < basic.size(); ++row) {
    double& lower = state_.lower[basic.variable[row]];
    double& upper = state_.upper[basic.variable[row]];
    if (lower == upper || std::isfinite(basic.toll[row])) continue;
    if (basic.value[row] <= lower + tolerance) lower -= rules_.perturbation(lower);
    if (basic.value[row] >= upper - tolerance) upper += rules_.perturbation(upper);
    state_.bound_row(row);
  }
}

}  // namespace infimum::lp::tableau
