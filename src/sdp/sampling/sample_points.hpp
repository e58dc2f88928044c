#pragma once

#include <vector>

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// A pole within this of zero counts as one at zero.
inline constexpr double kNearZeroPole = 1e-10;

/// A Prefactor at the working precision.
struct DampedRational {
  Real constant;
  Real base;
  std::vector<Real> poles;

  /// A factor x − p within 1e-16 of zero counts as 1e-16.
  [[nodiscard]] Real operator()(const Real& x) const;
};

/// Throws InputError.
[[nodiscard]] DampedRational parse_prefactor(const Prefactor& given, int precision);

/// Where the orthogonal polynomials of this weight have their zeros as the degree grows, which
/// keeps interpolation well conditioned. Needs 0 < base < 1 and no positive pole, unless `count` is
/// 1. The points are right to half the precision. Throws Interrupted if the algebra is stopping.
[[nodiscard]] std::vector<Real> default_points(const DampedRational& weight, Index count,
                                               const Algebra& algebra);

}  // namespace infimum::sdp
