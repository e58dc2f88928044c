#pragma once

#include "device/fpga/accelerator.hpp"
#include "infimum/linear_program.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

struct KeptDevice;

/// An engine whose pivots are the chip's. The host recomputes the chip's basis in double precision,
/// and sends a fresh tableau for as long as the chip makes progress. The sparse simplex then
/// derives the answer from that basis, and pivots only if it must.
///
/// With `kept`, the last tableau stays on the chip, and the next solve goes on from it if it can.
[[nodiscard]] LpSolution solve_on_fpga(const LinearProgram& lp, const EngineSettings& settings,
                                       Monitor& monitor, device::Accelerator& chip,
                                       KeptDevice* kept);

}  // namespace infimum::lp
