#pragma once

#include "formats/onnx/linear_graph.hpp"
#include "infimum/sim_files.hpp"

namespace infimum::formats::onnx {

/// The exact implicit form: a state for each element of each activation, with the linear steps
/// between them multiplied out. A last step that is not piecewise linear becomes the output
/// function.
[[nodiscard]] Network unroll(LinearGraph& linear_graph, const Value& output,
                             const NetworkFileOptions& options);

}  // namespace infimum::formats::onnx
