#pragma once

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// What a check may ask of a matrix, given the rounding of its products.
struct Accuracy {
  Accuracy(const GivenDesign& a, double asked_tolerance) : tolerance(asked_tolerance) {
    if (!a.is_single_precision()) return;
    tolerance = std::max(tolerance, 1e-5);
    residual_rounding = 5e-7;
    least_sigma = 2e-6;
    cosine = 1e-6;
  }

  double tolerance;
  /// The rounding errors of a residual, as a share of ‖b‖, with room to spare.
  double residual_rounding = 2e-14;
  /// A sigma below this share of ‖b‖ is lost in rounding, and is met to the tolerance as 0 is.
  double least_sigma = 1e-12;
  /// A proof that needs Aᵀy = 0 is exact for columns that differ from the given by this share.
  double cosine = 1e-11;
};

}  // namespace infimum::l1
