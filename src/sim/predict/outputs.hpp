#pragma once

#include "base/monitor.hpp"
#include "sim/predict/sliced_model.hpp"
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

/// The same for all samples, by one sweep in the precision of the options.
[[nodiscard]] Outputs outputs_of(const SlicedModel& model, const Samples& samples,
                                 const PredictOptions& options, const Monitor& monitor);

}  // namespace infimum::sim
