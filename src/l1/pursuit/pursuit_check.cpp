#include "l1/pursuit/pursuit_check.hpp"

#include "l1/extended/long_products.hpp"

namespace infimum::l1 {
namespace {

/// A sigma below this share of ‖b‖ is lost in rounding, and is met to the tolerance as 0 is.
constexpr double kLeastSigma = 1e-12;
/// A proof of infeasibility is exact for columns that differ from the given ones by this share.
constexpr double kLargestCosine = 1e-11;

/// Rounding may move a measure by this share of the tolerance, unchecked.
constexpr double kHarmlessShare = 0.05;

/// An operator's entries are known only through its own rounded products.
bool is_doubtful(const PursuitClaim& claim, double relative_rounding) {
  return relative_rounding > kHarmlessShare * claim.tolerance && claim.a.has_quick_norms();
}

/// For a y with ‖Aᵀy‖∞ = 1 in doubles.
double long_lower_bound(const PursuitClaim& claim, In y) {
  const LongVector point = lengthened(y);
  const Vector limits(claim.norms.size(), 1.0);
  const double largest = norm_max(long_correlations(claim.a, claim.norms, point, limits));
  const DoubleDouble gain = long_dot(lengthened(claim.b), point) - claim.sigma * long_norm(point);
  return gain.high / std::max(largest, 1.0);
}

}  // namespace

PursuitEvidence check_optimum(const PursuitClaim& claim, In x, Out y) {
  PursuitEvidence evidence;
  if (const double largest = norm_max(claim.a.multiply_transposed(y)); largest > 0) {
    for (double& value : y) value /= largest;
    evidence.lower_bound = dot(claim.b, y) - claim.sigma * norm(y);
  }
  const double objective = norm_1(x);
  const double size = norm(claim.b);
  const auto closes_gap = [&] {
    evidence.gap = objective == 0 ? 0 : std::abs(objective - evidence.lower_bound) / objective;
    return evidence.gap <= claim.tolerance;
  };
  if (!closes_gap()) return evidence;
  const double rounding = rounding_of_sum(claim.a.rows()) * norm(y);
  if (objective > 0 && is_doubtful(claim, rounding * (norm_max(claim.norms) + size / objective))) {
    evidence.lower_bound = long_lower_bound(claim, y);
    if (!closes_gap()) return evidence;
  }

  evidence.residual_norm = is_doubtful(claim, rounding_of_residual(claim.norms, x, claim.b) / size)
                               ? long_norm(long_residual(claim.a, x, claim.b)).high
                               : norm(combined(claim.a.multiply(x), -1, claim.b));
  const double excess = evidence.residual_norm - claim.sigma;
  evidence.residual = excess > 0 ? excess / size : 0;
  evidence.passed = excess <= (claim.sigma > kLeastSigma * size ? 0 : claim.tolerance * size);
  return evidence;
}

PursuitEvidence check_infeasible(const PursuitClaim& claim, In y) {
  PursuitEvidence evidence;
  const double length = norm(y);
  if (!(length > 0)) return evidence;
  const Vector correlation = claim.a.multiply_transposed(y);
  for (std::size_t j = 0; j < claim.norms.size(); ++j) {
    if (correlation[j] == 0) continue;
    evidence.ray_residual =
        std::max(evidence.ray_residual, std::abs(correlation[j]) / (claim.norms[j] * length));
  }
  const double size = norm(claim.b);
  evidence.residual_norm = dot(claim.b, y) / length;  // No x has a smaller one.
  evidence.residual = (evidence.residual_norm - claim.sigma) / size;
  const double least = claim.sigma > kLeastSigma * size ? kLeastSigma : claim.tolerance;
  evidence.passed = evidence.ray_residual <= kLargestCosine && evidence.residual > least;
  return evidence;
}

}  // namespace infimum::l1
