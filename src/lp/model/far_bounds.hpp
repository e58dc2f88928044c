#pragma once

#include <vector>

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

/// Bounds such as 1e18 that stand for "no limit". A point that rests on one loses its rows' values
/// in rounding, so the engines do not see them until they prove to matter.
class FarBounds {
 public:
  explicit FarBounds(const LinearProgram& lp);

  void remove_from(LinearProgram& working) const;
  /// Brings back those that the point breaks or the ray meets. False if there are none.
  bool restore_for(const LpSolution& solution);

 private:
  struct Far {
    Index variable;  ///< A column, or the count of columns plus a row.
    double bound;    ///< Positive if it is an upper bound.
  };

  const LinearProgram& lp_;
  std::vector<Far> hidden_;
  int rounds_ = 0;
};

}  // namespace infimum::lp
