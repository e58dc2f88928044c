// The model with its integers fixed, which has the last word on every solution.
#pragma once

#include "base/monitor.hpp"
#include "infimum/lp_solve.hpp"
#include "mip/driver/reformulation.hpp"
#include "mip/model/incumbent.hpp"

namespace infimum::mip {

/// By the default method, with the threads and the tolerance of `options`.
[[nodiscard]] LpResult solve_plainly(const LinearProgram& lp, const LpOptions& options,
                                     Monitor monitor);

/// A point that meets the rows with digits to spare is a solution as it is. For any other, the
/// continuous columns are solved for again. `model` and `monitor` must outlive the verifier.
[[nodiscard]] Verifier strict_verifier(const Reformulation& model, const LpOptions& options,
                                       const Monitor& monitor);

}  // namespace infimum::mip
