#pragma once

#include "base/monitor.hpp"
#include "sim/samples.hpp"

namespace infimum::sim {

struct Outputs {
  Vector values;  ///< Cx + Du, sample by sample.
  std::int64_t sweeps = 0;
};

/// The model at its fixed point, for the chosen samples. Throws Halt at a limit.
[[nodiscard]] Outputs outputs_of(const RowModel& model, const Samples& samples,
                                 std::span<const Index> chosen, const PredictOptions& options,
                                 const Monitor& monitor);

}  // namespace infimum::sim
