#include "lp/tableau/dual_method.hpp"

#include <cmath>
#include <vector>

namespace infimum::lp::tableau {

// With each finite bound moved to 0 and each infinite one to ±1, every basis is dual feasible and
// its objective is minus the sum of its dual infeasibilities in the model itself.
void DualMethod::reduce_dual_infeasibility() {
  for (Index v = 0; v < state_.variables(); ++v) {
    state_.lower[v] = std::isfinite(state_.lower[v]) ? 0 : -1;
    state_.upper[v] = std::isfinite(state_.upper[v]) ? 0 : 1;
    state_.point[v] = 0;
  }
  for (Index col = 0; col < state_.nonbasic.size(); ++col) {
    state_.place_column(col, BasisStatus::at_zero);
  }
  state_.refresh();
  run("dual phase 1");
  state_.restore_bounds();
  state_.refresh();
}

std::optional<Index> DualMethod::run(std::string_view phase) {
  const EngineSettings& settings = rules_.settings();
  prepare();
  while (true) {
    const Index row = rules_.choose_violation();
    if (row < 0 && rules_.relax_pivot_tolerance()) continue;
    if (row < 0) return std::nullopt;
    rules_.before_step(phase);

    const double excess = state_.basic.excess(row);
    const std::span<const double> row_entries = state_.tableau.load_row(row);
    const RatioTest::Answer answer =
        ratio_test_.choose(state_.nonbasic, {.rates = row_entries,
                                             .direction = std::copysign(1.0, excess),
                                             .slope = std::abs(excess),
                                             .tolerance = settings.dual_tolerance,
                                             .by_least_index = rules_.uses_least_index()});
    const bool is_proof = answer.slope_left > settings.negligible_infeasibility;
    if (is_proof || answer.position < 0) {
      if (state_.is_fresh() && is_proof) return row;
      if (state_.is_fresh()) throw Halt{Status::numerical_trouble};
      rebuild();
      continue;
    }

    const std::span<const double> col_entries = state_.tableau.load_column(answer.position);
    const PivotRules::Verdict verdict = rules_.judge(row, answer.position, col_entries);
    if (verdict == PivotRules::Verdict::rebuild) rebuild();
    if (verdict == PivotRules::Verdict::accept) take_step(row, row_entries, answer, col_entries);
  }
}

void DualMethod::prepare() {
  const Side& side = state_.nonbasic;
  std::vector<Index> flips;
  for (Index col = 0; col < side.size(); ++col) {
    const double excess = side.excess(col);
    if (std::abs(excess) <= rules_.settings().dual_tolerance) continue;
    if (std::isfinite(side.toll[col])) {
      flips.push_back(col);
    } else {
      set_reduced_cost(col, side.lower[col] == side.upper[col] ? 0 : -excess);
    }
  }
  state_.flip(flips);
  rules_.begin(linalg::Lines::rows);
}

void DualMethod::rebuild() {
  state_.rebuild();
  prepare();
}

void DualMethod::take_step(Index row, std::span<const double> row_entries,
                           const RatioTest::Answer& answer, std::span<const double> col_entries) {
  const Side& basic = state_.basic;
  const Index col = answer.position;
  const bool is_above = basic.excess(row) > 0;
  const double bound = is_above ? basic.upper[row] : basic.lower[row];
  // A free variable never leaves again, so its entry is progress even with a step of zero.
  const bool is_free = state_.status[state_.nonbasic.variable[col]] == BasisStatus::at_zero;
  // A reduced cost just beyond zero would turn the step backwards.
  if (answer.step == 0) set_reduced_cost(col, 0);
  state_.flip(ratio_test_.passed());
  state_.exchange({.row = row,
                   .col = col,
                   .row_entries = row_entries,
                   .col_entries = col_entries,
                   .step = (bound - basic.value[row]) / col_entries[row],
                   .leaves_to = is_above ? BasisStatus::at_upper : BasisStatus::at_lower,
                   .rest = bound});
  rules_.after_step(is_free || answer.step > PivotRules::kLeastProgress);
  if (rules_.wants_perturbation()) perturb_costs();
}

void DualMethod::set_reduced_cost(Index col, double value) {
  Side& side = state_.nonbasic;
  state_.cost[side.variable[col]] += value - side.value[col];
  side.value[col] = value;
}

/// Moves the reduced costs that are near zero away from it, each to the side that it belongs on.
void DualMethod::perturb_costs() {
  const Side& side = state_.nonbasic;
  for (Index col = 0; col < side.size(); ++col) {
    const bool has_one_sign = std::isfinite(side.lower[col]) != std::isfinite(side.upper[col]);
    if (!has_one_sign || std::abs(side.value[col]) > rules_.settings().dual_tolerance) continue;
    const double amount = rules_.perturbation(state_.cost[side.variable[col]]);
    set_reduced_cost(col, std::isfinite(side.lower[col]) ? amount : -amount);
  }
}

}  // namespace infimum::lp::tableau
