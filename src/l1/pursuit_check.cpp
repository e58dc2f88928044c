#include "l1/pursuit_check.hpp"

namespace infimum::l1 {
namespace {

/// A sigma below this share of ‖b‖ is lost in rounding, and is met to the tolerance as 0 is.
constexpr double kLeastSigma = 1e-12;
/// A proof of infeasibility is exact for columns that differ from the given ones by this share.
constexpr double kLargestCosine = 1e-11;

}  // namespace

PursuitEvidence check_optimum(const PursuitClaim& claim, In x, Out y) {
  PursuitEvidence evidence;
  if (const double largest = norm_max(claim.a.multiply_transposed(y)); largest > 0) {
    for (double& value : y) value /= largest;
    evidence.lower_bound = dot(claim.b, y) - claim.sigma * norm(y);
  }
  const double objective = norm_1(x);
  evidence.gap = objective == 0 ? 0 : std::abs(objective - evidence.lower_bound) / objective;
  if (!(evidence.gap <= claim.tolerance)) return evidence;

  const double size = norm(claim.b);
  evidence.residual_norm = norm(combined(claim.a.multiply(x), -1, claim.b));
  const double excess = evidence.residual_norm - claim.sigma;
  evidence.residual = excess > 0 ? excess / size : 0;
  evidence.passed = excess <= (claim.sigma > kLeastSigma * size ? 0 : claim.tolerance * size);
  return evidence;
}

PursuitEvidence check_infeasible(const PursuitClaim& claim, In norms, In y) {
  PursuitEvidence evidence;
  const double length = norm(y);
  if (!(length > 0)) return evidence;
  const Vector correlation = claim.a.multiply_transposed(y);
  for (std::size_t j = 0; j < norms.size(); ++j) {
    if (correlation[j] == 0) continue;
    evidence.ray_residual =
        std::max(evidence.ray_residual, std::abs(correlation[j]) / (norms[j] * length));
  }
  const double size = norm(claim.b);
  evidence.residual_norm = dot(claim.b, y) / length;  // No x has a smaller one.
  evidence.residual = (evidence.residual_norm - claim.sigma) / size;
  const double least = claim.sigma > kLeastSigma * size ? kLeastSigma : claim.tolerance;
  evidence.passed = evidence.ray_residual <= kLargestCosine && evidence.residual > least;
  return evidence;
}

}  // namespace infimum::l1
