#include "l1/pursuit/pursuit_check.hpp"

#include "l1/extended/long_products.hpp"

namespace infimum::l1 {
namespace {

/// Rounding may move a measure by this share of the tolerance, unchecked.
constexpr double kHarmlessShare = 0.05;

/// An operator's entries are known only through its own rounded products.
bool is_doubtful(const PursuitClaim& claim, double relative_rounding) {
  return relative_rounding > kHarmlessShare * claim.accuracy.tolerance && claim.a.has_quick_norms();
}

bool has_sigma(const PursuitClaim& claim) {
  return claim.sigma > claim.accuracy.least_sigma * norm(claim.b);
}

/// For a y with ‖Aᵀy‖∞ = 1 in doubles.
double long_lower_bound(const PursuitClaim& claim, In y) {
  const LongVector point = lengthened(y);
  // In a group of several, any entry may tip the balance.
  const GroupNorm& penalty = claim.penalty;
  const Vector limits = penalty.width() == 1 ? times(1, penalty.weights()) : Vector(claim.a.cols());
  const double largest = penalty.dual_norm(long_correlations(claim.a, claim.norms, point, limits));
  const DoubleDouble gain = long_dot(lengthened(claim.b), point) - claim.sigma * long_norm(point);
  return gain.high / std::max(largest, 1.0);
}

}  // namespace

PursuitEvidence check_optimum(const PursuitClaim& claim, In x, Out y) {
  PursuitEvidence evidence;
  const double objective = claim.penalty(x);
  const double tolerance = claim.accuracy.tolerance;
  const Vector correlation = claim.a.multiply_transposed(y);
  const GroupNorm::Leak leak = claim.penalty.leak(correlation, claim.norms, x);
  const double largest = claim.penalty.dual_norm(correlation);
  if (objective == 0) {
    std::ranges::fill(y, 0);
  } else if (largest > 0 && leak.largest <= claim.accuracy.cosine * norm(y)) {
    for (double& value : y) value /= largest;
    evidence.lower_bound = dot(claim.b, y) - claim.sigma * norm(y) - leak.cost / largest;
  }
  const double size = norm(claim.b);
  const auto closes_gap = [&] {
    evidence.gap = objective == 0 ? 0 : std::abs(objective - evidence.lower_bound) / objective;
    return evidence.gap <= tolerance;
  };
  if (!closes_gap()) return evidence;
  const double rounding = rounding_of_sum(claim.a.rows()) * norm(y);
  const double steepest = claim.penalty.dual_norm(claim.norms);
  if (objective > 0 && is_doubtful(claim, rounding * (steepest + size / objective))) {
    evidence.lower_bound = long_lower_bound(claim, y) - leak.cost / largest;
    if (!closes_gap()) return evidence;
  }

  evidence.residual_norm = is_doubtful(claim, rounding_of_residual(claim.norms, x, claim.b) / size)
                               ? long_norm(long_residual(claim.a, x, claim.b)).high
                               : norm(combined(claim.a.multiply(x), -1, claim.b));
  const double excess = evidence.residual_norm - claim.sigma;
  evidence.residual = excess > 0 ? excess / size : 0;
  evidence.passed = excess <= (has_sigma(claim) ? 0 : tolerance * size);
  return evidence;
}

PursuitEvidence check_infeasible(const PursuitClaim& claim, In y) {
  PursuitEvidence evidence;
  const double length = norm(y);
  if (!(length > 0)) return evidence;
  const Vector correlation = claim.a.multiply_transposed(y);
  const GroupNorm& penalty = claim.penalty;
  for (Index j = 0; j < claim.a.cols(); ++j) {
    const double pull = std::abs(penalty.allowed(correlation[j]));
    if (pull == 0 || penalty.weights()[j / penalty.width()] == kInfinite) continue;
    evidence.ray_residual = std::max(evidence.ray_residual, pull / (claim.norms[j] * length));
  }
  const double size = norm(claim.b);
  evidence.residual_norm = dot(claim.b, y) / length;  // No x has a smaller one.
  evidence.residual = (evidence.residual_norm - claim.sigma) / size;
  const double least = has_sigma(claim) ? claim.accuracy.least_sigma : claim.accuracy.tolerance;
  evidence.passed = evidence.ray_residual <= claim.accuracy.cosine && evidence.residual > least;
  return evidence;
}

}  // namespace infimum::l1
