#pragma once

#include "formats/onnx/writer/layer_writer.hpp"

namespace infimum::formats::onnx {

/// The states of a model with ‖A‖∞ = `norm` < 1, a tensor for each layer, by a Loop node that
/// repeats x ← φ(Ax + Bu). The builder's reals must be doubles.
[[nodiscard]] std::vector<FeatureTensor> write_fixed_point(const sim::LayeredModel& model,
                                                           double norm, const FeatureTensor& input,
                                                           LayerWriter& layers,
                                                           GraphBuilder& builder);

}  // namespace infimum::formats::onnx
