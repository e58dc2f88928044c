// Bounds such as 1e18 that stand for "no limit". A point that rests on one loses its rows' values
// in rounding, so the engines do not see them until they prove to matter.
#pragma once

#include <vector>

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

/// After this many solves, all bounds come back.
inline constexpr int kMostFarRounds = 3;

/// Tells far bounds from the ordinary ones of a model.
class FarLimits {
 public:
  explicit FarLimits(const LinearProgram& lp);

  /// `outwards` is an upper bound, or minus a lower bound, of a column or of cols + a row.
  [[nodiscard]] bool is_far(Index variable, double outwards) const {
    return outwards >= (variable < cols_ ? least_of_column_ : least_of_row_) &&
           outwards < kInfiniteBound;
  }

 private:
  Index cols_;
  double least_of_column_;
  double least_of_row_;
};

/// Whether a variable's value breaks its far bound, or its move along a ray leads there.
[[nodiscard]] inline bool is_met(double far_bound, double value, double move) {
  return value / far_bound > 1 || move * far_bound > 0;
}

/// Whether some value is large enough to lie on a far bound.
[[nodiscard]] bool reaches_far(const LpSolution& solution);

/// (x, Ax).
[[nodiscard]] std::vector<double> with_activities(const LinearProgram& lp, std::vector<double> x);

/// The far bounds that are hidden during one solve.
class FarBounds {
 public:
  explicit FarBounds(const LinearProgram& lp);

  void remove_from(LinearProgram& working) const;
  /// Brings back those that the point breaks or the ray meets. False if there are none.
  bool restore_for(const LpSolution& solution);

 private:
  struct Far {
    Index variable;
    double bound;  ///< Positive if it is an upper bound.
  };

  const LinearProgram& lp_;
  std::vector<Far> hidden_;
  int rounds_ = 0;
};

}  // namespace infimum::lp
