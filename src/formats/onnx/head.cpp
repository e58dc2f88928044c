#include "formats/onnx/head.hpp"

#include <algorithm>

namespace infimum::formats::onnx {
namespace {

bool has_any(const Names& names, const std::vector<std::string>& list) {
  return std::ranges::any_of(
      list, [&](const std::string& name) { return !name.empty() && names.contains(name); });
}

bool chooses_label(const Node& node) {
  return node.type == "ArgMax" || node.type == "ai.onnx.ml.Binarizer";
}

/// `names`, and all that nodes of the accepted kind compute from them.
template <class Accepts>
Names downstream_of(const Graph& graph, Names names, Accepts accepts) {
  for (const Node& node : graph.nodes) {
    if (accepts(node) && has_any(names, node.inputs))
      names.insert(node.outputs.begin(), node.outputs.end());
  }
  return names;
}

/// Whether each label follows from what the head needs, so that nothing is lost with it.
bool are_labels_implied(const Graph& graph, const Head& head) {
  const Names scores = downstream_of(graph, head.needed, [](const Node& node) {
    return node.type == "Softmax" || node.type == "LogSoftmax";
  });
  return std::ranges::all_of(graph.nodes, [&](const Node& node) {
    return !chooses_label(node) || has_any(scores, node.inputs);
  });
}

}  // namespace

bool Head::needs(const Node& node) const {
  return has_any(needed, node.outputs);
}

Head head_of(const Graph& graph, const std::string& input) {
  const auto any_node = [](const Node&) { return true; };
  const Names varying = downstream_of(graph, {input}, any_node);
  Names labels;
  for (const Node& node : graph.nodes) {
    if (chooses_label(node)) labels.insert(node.outputs.begin(), node.outputs.end());
  }
  labels = downstream_of(graph, labels, any_node);

  std::vector<std::string> outputs;
  for (const Port& output : graph.outputs) {
    if (graph.outputs.size() == 1 || varying.contains(output.name)) outputs.push_back(output.name);
  }
  if (outputs.empty()) throw UnsupportedModel("no output depends on the input");
  const auto is_score = [&](const std::string& name) { return !labels.contains(name); };
  std::stable_partition(outputs.begin(), outputs.end(), is_score);
  const bool has_two_scores = outputs.size() > 1 && is_score(outputs[1]);
  Head head{outputs[0], {}, {outputs[0], outputs[has_two_scores ? 1 : 0]}};
  for (std::size_t k = graph.nodes.size(); k-- > 0;) {
    const Node& node = graph.nodes[k];
    if (head.needs(node)) head.needed.insert(node.inputs.begin(), node.inputs.end());
  }
  if (outputs.size() > 1 &&
      (has_two_scores || !is_score(head.output) || !are_labels_implied(graph, head))) {
    head.rival = outputs[1];
  }
  return head;
}

std::optional<Value> two_class_softmax(const Graph& graph, const Head& head,
                                       const std::map<std::string, Value>& values,
                                       LinearGraph& linear_graph) {
  const Value& output = values.at(head.output);
  // The two operands of the node of this type that made the step of `value`.
  const auto operands = [&](const Value& value, std::string_view type) -> std::vector<Value> {
    const auto maker = std::ranges::find_if(graph.nodes, [&](const Node& node) {
      return head.needs(node) && values.at(node.outputs[0]).step == value.step;
    });
    if (value.step < 0 || maker == graph.nodes.end() || maker->type != type) return {};
    const std::vector<Value>& sources = linear_graph.steps()[value.step].sources;
    return sources.size() == 2 ? sources : std::vector<Value>();
  };
  const std::vector<Value> classes = operands(output, "Concat");
  if (classes.empty() || output.size() != 2 || classes[1].size() != 1) return std::nullopt;
  const std::vector<Value> terms = operands(classes[0], "Sub");
  const std::optional<Value> z = linear_graph.argument_of(classes[1], StepKind::sigmoid);
  if (!z || terms.empty() || terms[1].step != classes[1].step || terms[0].step >= 0 ||
      *terms[0].constant != std::vector{1.0}) {
    return std::nullopt;
  }
  const Value scores =
      linear_graph.linear(output.shape, {*z}, 1, [](std::int64_t k, const AddTerm& add) {
        if (k == 1) add(0, 0, 1);
      });
  return linear_graph.activate(scores, StepKind::softmax);
}

}  // namespace infimum::formats::onnx
