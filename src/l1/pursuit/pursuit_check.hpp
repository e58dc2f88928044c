// The check of basis pursuit. It sees only the problem as given, and the answer.
#pragma once

#include "infimum/basis_pursuit.hpp"
#include "l1/accuracy.hpp"
#include "l1/group_norm.hpp"

namespace infimum::l1 {

struct PursuitClaim {
  const GivenDesign& a;
  In norms;  ///< Of its columns.
  In b;
  double sigma;
  const GroupNorm& penalty;
  const Accuracy& accuracy;
};

/// Scales y to ‖Aᵀy‖∞ = 1. The residual is measured only if the gap passes. Where x or y is so
/// large that rounding could decide, it measures again in double-double, and may throw Halt.
[[nodiscard]] PursuitEvidence check_optimum(const PursuitClaim& claim, In x, Out y);
[[nodiscard]] PursuitEvidence check_infeasible(const PursuitClaim& claim, In y);

}  // namespace infimum::l1
