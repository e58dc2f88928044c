#pragma once

#include "diagnosis/subsystem.hpp"

namespace infimum::diagnosis {

/// The members that a Farkas ray uses, in increasing order.
struct RaySupport {
  std::vector<Member> all;
  /// Those whose multipliers are too large to be rounding errors.
  std::vector<Member> clear;
  /// Only one clear member is basic. The others are then linearly independent, so every proper
  /// part of them all is feasible (Gleeson and Ryan, 1990).
  bool is_circuit = false;
};

/// `basis` is where the solve ended, or empty. A ray of zeros stands for crossed bounds.
[[nodiscard]] RaySupport support_of(const Subsystem& system, const std::vector<double>& ray,
                                    const Basis& basis);

}  // namespace infimum::diagnosis
