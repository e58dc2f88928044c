// How far to trust an answer that the floating-point check accepts. No such check can see a cost of
// 1e-9 behind two of 1e12, so a model whose numbers could magnify its errors gets an exact proof,
// if it is small enough for that to be cheap.
#pragma once

#include <cstdint>
#include <string>

#include "lp/check/check.hpp"

namespace infimum::lp {

/// An exact solve takes about a millisecond.
[[nodiscard]] bool is_tiny(const LinearProgram& lp);
/// An exact solve from a good basis takes about a second at most.
[[nodiscard]] bool is_modest(const LinearProgram& lp);

/// Whether the errors are larger than rounding in the last digits leaves them.
[[nodiscard]] bool uses_tolerance(const Findings& findings);
/// Whether an accepted answer deserves an exact proof.
[[nodiscard]] bool is_fragile(const LinearProgram& lp, const Findings& findings);

/// How a claim differs from a proved answer in status or objective. Empty if it does not.
[[nodiscard]] std::string disagreement(const LinearProgram& lp, const LpSolution& claim,
                                       const LpSolution& reference, double tolerance);

}  // namespace infimum::lp
