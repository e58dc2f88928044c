#pragma once

#include <algorithm>
#include <cmath>

#include "lp/simplex/state.hpp"

namespace infimum::lp {

/// Judges pivots, for both methods. A doubtful pivot first gets fresh factors. If it stays doubtful
/// its candidate becomes taboo, and only when no other is left is the tolerance relaxed for a step.
class PivotGuard {
 public:
  enum class Verdict { accept, refactor, taboo };

  /// Entries up to this size count as zero in a ratio test. Updates add noise to the solves.
  [[nodiscard]] static double least_pivot(const SimplexState& state) {
    if (state.lu.updates() == 0) return state.settings.careful ? 1e-11 : 1e-9;
    return state.lu.updates() < 20 ? 1e-9 : 1e-8;
  }

  /// The pivot is known twice: from the tableau's row and from its column.
  Verdict judge(SimplexState& state, double from_row, double from_column) {
    const double size = std::min(std::abs(from_row), std::abs(from_column));
    const double error = std::abs(from_row - from_column);
    const bool fresh = state.lu.updates() == 0;
    const bool sound = error <= kAgreement * size && size >= kSmallPivot;
    if (sound || (fresh && error <= kFreshAgreement * size && (size >= kSmallPivot || lenient_))) {
      lenient_ = false;
      refusals_ = 0;
      return Verdict::accept;
    }
    if (fresh) return Verdict::taboo;
    if (size >= kSmallPivot && state.lu.updates() < kEarlyUpdates) state.raise_pivot_threshold();
    return Verdict::refactor;
  }

  /// Only taboo candidates are left.
  void relax_pivot_tolerance(SimplexState& state) {
    if (++refusals_ > kMostRefusals) throw Halt{Status::numerical_trouble};
    if (lenient_) state.raise_pivot_threshold();
    lenient_ = true;
  }

 private:
  static constexpr double kAgreement = 1e-7;
  static constexpr double kFreshAgreement = 1e-3;
  /// A pivot below this brings the basis close to singular.
  static constexpr double kSmallPivot = 1e-7;
  /// Disagreement within this many updates is the fault of the factorisation itself.
  static constexpr Index kEarlyUpdates = 10;
  static constexpr Index kMostRefusals = 4;

  bool lenient_ = false;
  Index refusals_ = 0;
};

}  // namespace infimum::lp
