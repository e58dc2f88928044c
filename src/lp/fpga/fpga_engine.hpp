#pragma once

#include "device/fpga/accelerator.hpp"
#include "infimum/linear_program.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

/// An engine whose pivots are the chip's. The host recomputes the chip's basis in double precision,
/// and sends a fresh tableau for as long as the chip makes progress. The sparse simplex then
/// derives the answer from that basis, and pivots only if it must.
[[nodiscard]] LpSolution solve_on_fpga(const LinearProgram& lp, const EngineSettings& settings,
                                       Monitor& monitor, device::Accelerator& chip);

}  // namespace infimum::lp
