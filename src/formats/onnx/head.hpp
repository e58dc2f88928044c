// The end of a graph. A classifier often has two outputs: its scores, and a label chosen from them.
#pragma once

#include <map>
#include <set>
#include <string>

#include "formats/onnx/linear_graph.hpp"

namespace infimum::formats::onnx {

using Names = std::set<std::string>;

/// The output that a model is made of.
struct Head {
  std::string output;
  /// Another output that does not follow from it, if there is one. No model can give both.
  std::optional<std::string> rival;
  /// These outputs, and the tensors that they are computed from.
  Names needed;

  [[nodiscard]] bool needs(const Node& node) const;
};

/// The scores, or the label if there is nothing else. Outputs that do not depend on `input` are
/// left out.
[[nodiscard]] Head head_of(const Graph& graph, const std::string& input);

/// skl2onnx writes two classes as (1 − σ(z), σ(z)). If the head is that, this is the softmax of
/// (0, z), which is the same, and still adds up to 1 after a fit.
[[nodiscard]] std::optional<Value> two_class_softmax(const Graph& graph, const Head& head,
                                                     const std::map<std::string, Value>& values,
                                                     LinearGraph& linear_graph);

}  // namespace infimum::formats::onnx
