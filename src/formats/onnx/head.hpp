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
  /// The tensors that it is computed from, and itself.
  Names needed;

  [[nodiscard]] bool needs(const Node& node) const;
};

/// The scores, or the label if there is nothing else. Refuses a graph with other outputs that
/// depend on `input`.
[[nodiscard]] Head head_of(const Graph& graph, const std::string& input);

/// skl2onnx writes two classes as (1 − σ(z), σ(z)). If the head is that, this is the softmax of
/// (0, z), which is the same, and still adds up to 1 after a fit.
[[nodiscard]] std::optional<Value> two_class_softmax(const Graph& graph, const Head& head,
                                                     const std::map<std::string, Value>& values,
                                                     LinearGraph& linear_graph);

}  // namespace infimum::formats::onnx
