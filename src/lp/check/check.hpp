// The check in floating point. It shares no code with the engines. docs/reference/checking.md has
// the rules.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "infimum/lp_check.hpp"

namespace infimum::lp {

enum class Verdict : std::uint8_t {
  accepted,
  doubtful,  ///< The proof fails, but by no more than rounding or a relative tolerance explains.
  rejected,
};

/// The verdict, and how close an accepted answer came to being in doubt.
struct Findings {
  Verdict verdict = Verdict::accepted;
  LpEvidence evidence;
  /// The largest violation, or dual that no bound holds, over its unit and the size of its terms.
  double error = 0;
  /// That error, or rounding, times the widest ratio among the numbers that could magnify it.
  double risk = 0;
  /// What may become of the objective by rounding the data, mending a row at the largest cost or
  /// following a tiny dual to a distant bound, over what the tolerance allows.
  double objective_risk = 0;
  /// The largest violation in units of its row, with no allowance.
  double violation = 0;
  /// The least relative change of the data that makes the point feasible (Oettli and Prager).
  double backward_error = 0;
  /// A row is plainly broken at a tiny scale, and a big coefficient lifts some tiny value beyond
  /// the tolerance. A chain of big-M rows may link the two.
  bool may_magnify_violation = false;
  /// Some error is beyond the tolerance, and passes as the rounding of its terms.
  bool needs_rounding = false;
  std::string point_warning;  ///< Says so, if that error is in the point.
  /// Some dual of the wrong sign passes, but is not small beside the least cost.
  bool may_hide_cost = false;
  /// Some dual of the wrong sign passes, but is more than rounding in the largest duals leaves.
  bool has_wrong_sign = false;

  [[nodiscard]] bool is_accepted() const { return verdict == Verdict::accepted; }
};

/// For a model that has passed validate().
[[nodiscard]] Findings examine(const LinearProgram& lp, const LpSolution& solution,
                               double tolerance);

/// Feasibility alone, to an absolute tolerance.
[[nodiscard]] Findings examine_point(const LinearProgram& lp, std::vector<double> x,
                                     double tolerance);

/// cost·x + offset with x put inside its bounds, and the sum of the terms' magnitudes.
struct Objective {
  double value;
  double magnitude;
  double unit;  ///< 1, or the largest cost if that is smaller.

  /// What the tolerance is a share of.
  [[nodiscard]] double scale() const { return std::max(unit, std::abs(value)); }
};
[[nodiscard]] Objective objective_at(const LinearProgram& lp, const std::vector<double>& x);

}  // namespace infimum::lp
