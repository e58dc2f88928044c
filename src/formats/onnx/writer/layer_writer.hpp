#pragma once

#include "formats/onnx/writer/graph_builder.hpp"
#include "sim/layered_model.hpp"

namespace infimum::formats::onnx {

/// A tensor of samples × features, which holds these features of a model.
struct FeatureTensor {
  Range features;
  std::string name;
};

/// Writes the layers of a model as nodes.
class LayerWriter {
 public:
  LayerWriter(const sim::LayeredModel& model, GraphBuilder& builder, bool stores_sparsely)
      : model_(model), builder_(builder), stores_sparsely_(stores_sparsely) {}

  /// These rows times the features that `tensors` hold, which are in order; their other entries are
  /// left out. To that it adds the tensor `offset`, or else the biases.
  [[nodiscard]] std::string product(Range rows, std::span<const FeatureTensor> tensors,
                                    std::string offset = {});
  [[nodiscard]] std::string activate(const sim::Layer& layer, const std::string& source);
  /// The tensors side by side.
  [[nodiscard]] std::string join(std::vector<std::string> names);

 private:
  [[nodiscard]] std::string weight_matrix(const sim::Rows& rows, Index width);
  [[nodiscard]] std::string gathered_product(const sim::Rows& rows, Index length,
                                             const std::string& source);

  const sim::LayeredModel& model_;
  GraphBuilder& builder_;
  bool stores_sparsely_;
};

}  // namespace infimum::formats::onnx
