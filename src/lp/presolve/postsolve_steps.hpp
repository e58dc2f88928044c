#pragma once

#include <cstdint>
#include <vector>

#include "lp/presolve/postsolve_stack.hpp"

namespace infimum::lp::presolve {

enum class Goal : std::uint8_t {
  optimum,
  interior,    ///< An optimum without a basis; the signs of its duals stand in for statuses.
  point,       ///< Values and statuses; all duals are zero.
  primal_ray,  ///< A point of the model with every finite bound and side moved to zero.
  dual_ray,    ///< Duals of the model without costs; their signs stand in for statuses.
};

/// An answer in the indices of the original model. What presolve removed starts basic and zero.
struct Answer {
  std::vector<double> x;
  std::vector<double> y;
  Basis basis;
  bool is_basis_kept = true;  ///< See AddEquality.
};

/// Undoes the steps, last first.
void postsolve(const PostsolveStack& stack, Goal goal, Answer& answer);

}  // namespace infimum::lp::presolve
