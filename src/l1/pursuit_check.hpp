// The check of basis pursuit. It sees only the problem as given, and the answer.
#pragma once

#include "infimum/basis_pursuit.hpp"
#include "l1/design.hpp"

namespace infimum::l1 {

struct PursuitClaim {
  const Design& a;
  In b;
  double sigma;
  double tolerance;
};

/// Scales y to ‖Aᵀy‖∞ = 1. The residual is measured only if the gap passes.
[[nodiscard]] PursuitEvidence check_optimum(const PursuitClaim& claim, In x, Out y);
/// `norms` are those of the columns.
[[nodiscard]] PursuitEvidence check_infeasible(const PursuitClaim& claim, In norms, In y);

}  // namespace infimum::l1
