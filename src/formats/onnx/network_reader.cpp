#include <fmt/format.h>

#include <limits>
#include <set>

#include "formats/io/input_file.hpp"
#include "formats/io/text.hpp"
#include "formats/onnx/head.hpp"
#include "formats/onnx/node_cost.hpp"
#include "formats/onnx/op_context.hpp"
#include "formats/onnx/protobuf_entry.hpp"
#include "formats/onnx/stored_tensor.hpp"
#include "formats/onnx/unroll.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace formats::onnx {
namespace {

/// The last operator set whose definitions were compared with ours. A later one may change them.
constexpr std::int64_t kNewestOpset = 29;

Graph parse_graph(const std::filesystem::path& path) {
  const auto parse =
      reinterpret_cast<decltype(&infimum_parse_onnx)>(protobuf_entry("infimum_parse_onnx"));
  const std::string bytes = InputFile(path).read_all(std::numeric_limits<int>::max());
  Graph graph;
  if (!parse(bytes, graph)) {
    throw UnsupportedModel("this is not an ONNX model, or it is corrupt or truncated");
  }
  return graph;
}

Operators all_operators() {
  Operators operators = arithmetic_operators();
  operators.merge(activation_operators());
  operators.merge(constant_operators());
  operators.merge(reduce_operators());
  operators.merge(window_operators());
  operators.merge(layout_operators());
  return operators;
}

void require_known(const Graph& graph, const Head& head, const Operators& operators) {
  if (graph.opset > kNewestOpset) {
    throw UnsupportedModel(fmt::format(
        "it uses operator set {}, and the newest that infimum knows is {}; export it with an "
        "older opset",
        graph.opset, kNewestOpset));
  }
  std::set<std::string> unknown;
  for (const Node& node : graph.nodes) {
    if (head.needs(node) && node.type != "Constant" && !operators.contains(node.type))
      unknown.insert(quote(node.type));
  }
  if (unknown.empty()) return;
  throw UnsupportedModel(fmt::format(
      "unsupported operator{} {}: an implicit model has an exact form only for linear steps, "
      "piecewise linear functions, Sigmoid and Tanh",
      unknown.size() > 1 ? "s" : "", fmt::join(unknown, ", ")));
}

/// The one input without an initializer, which old files list among the inputs too.
Port only_input(const Graph& graph) {
  std::set<std::string_view> constants;
  for (const StoredTensor& tensor : graph.initializers) constants.insert(tensor.name);
  std::vector<Port> inputs = graph.inputs;
  std::erase_if(inputs, [&](const Port& input) { return constants.contains(input.name); });
  if (inputs.size() != 1) {
    throw UnsupportedModel(
        fmt::format("the network has {} inputs, but must have one", inputs.size()));
  }
  return inputs[0];
}

/// The shape of one sample. The first of several axes is the batch.
Shape sample_shape(const Port& input) {
  Shape shape = input.shape;
  if (shape.size() > 1) shape[0] = 1;
  if (shape.empty() || std::ranges::min(shape) < 1) {
    throw UnsupportedModel(fmt::format("the input {} must have a fixed shape, apart from its batch",
                                       quote(input.name)));
  }
  return shape;
}

/// The tensors that serve only as bounds of Clip, where exporters may put an infinity.
Names bounds_in(const Graph& graph) {
  Names bounds;
  Names others;
  for (const Node& node : graph.nodes) {
    for (std::size_t k = 0; k < node.inputs.size(); ++k)
      (node.type == "Clip" && k > 0 ? bounds : others).insert(node.inputs[k]);
  }
  for (const std::string& name : others) bounds.erase(name);
  return bounds;
}

Value constant_of(const Node& node, const std::filesystem::path& folder, bool is_bound) {
  if (node.attributes.size() != 1) throw UnsupportedModel("it must have one value");
  const Attribute& value = node.attributes.begin()->second;
  if (value.tensor) return value_of(*value.tensor, folder, is_bound);
  if (value.numbers.empty()) throw UnsupportedModel("its value is not a dense tensor or numbers");
  const Shape shape = value.is_list ? Shape{std::ssize(value.numbers)} : Shape{};
  if (value.integers.size() == value.numbers.size())
    return Value::of_integers(shape, value.integers);
  return Value::of(shape, value.numbers, DataType::float32);
}

/// Steps are real arithmetic, which is not what an input of integers gets where it is divided, or
/// where so few bits would wrap around.
void require_real_arithmetic(const Node& node, const Value& result) {
  static const Operators kMoving = layout_operators();
  static const std::set<std::string_view> kWhole{"Add",  "Sub",    "Mul", "MatMul",
                                                 "Relu", "ArgMax", "Cast"};
  if (result.step < 0 || !is_integer(result.type) || kMoving.contains(node.type)) return;
  if (size_of(storage_of(result.type)) >= sizeof(std::int32_t) && kWhole.contains(node.type))
    return;
  throw UnsupportedModel("it is not linear on an input of integers; cast that to float first");
}

Network build_network(const Graph& graph, const std::filesystem::path& folder,
                      const NetworkFileOptions& options) {
  const Operators operators = all_operators();
  const Port input = only_input(graph);
  const Head head = head_of(graph, input.name);
  require_known(graph, head, operators);
  if (head.rival) {
    throw UnsupportedModel(
        fmt::format("the network has the outputs {} and {}, but must have one, apart from labels "
                    "that are chosen from it",
                    quote(head.output), quote(*head.rival)));
  }
  const Names bounds = bounds_in(graph);
  LinearGraph linear_graph(sample_shape(input));
  NetworkCost cost;
  std::map<std::string, Value> values{{input.name, {sample_shape(input), input.type, 0}}};
  for (const StoredTensor& tensor : graph.initializers) {
    if (!head.needed.contains(tensor.name)) continue;
    linear_graph.reserve(2.0 * sizeof(double) * static_cast<double>(count_of(tensor.shape)));
    values[tensor.name] = value_of(tensor, folder, bounds.contains(tensor.name));
    cost.weights += parameters_in(values[tensor.name]);
  }
  const auto value_named = [&](const std::string& name) {
    const auto found = values.find(name);
    if (found == values.end())
      throw UnsupportedModel(fmt::format("nothing gives {} before its use", quote(name)));
    return found->second;
  };
  const std::int64_t batch = input.shape.size() > 1 ? std::max<std::int64_t>(input.shape[0], 1) : 1;
  for (const Node& node : graph.nodes) {
    if (!head.needs(node)) continue;
    try {
      const std::string& output = node.outputs[0];
      if (head.needs({.outputs = {node.outputs.begin() + 1, node.outputs.end()}}))
        throw UnsupportedModel("only its first output is supported");
      OpContext op{node, {}, linear_graph, graph.opset, batch};
      for (const std::string& name : node.inputs) {
        op.operands.push_back(name.empty() ? std::nullopt : std::optional(value_named(name)));
      }
      const bool is_constant = node.type == "Constant";
      const Value& result = values[output] =
          is_constant ? constant_of(node, folder, bounds.contains(output))
                      : operators.at(node.type)(op);
      require_real_arithmetic(node, result);
      cost.weights += is_constant ? parameters_in(result) : parameters_in(node);
      cost.operations += operations_of(op, result);
    } catch (const UnsupportedModel& refusal) {
      const std::string label =
          node.name.empty() ? std::to_string(&node - graph.nodes.data() + 1) : quote(node.name);
      throw UnsupportedModel(fmt::format("{} node {}: {}", node.type, label, refusal.what()));
    }
  }
  const Value output = value_named(head.output);
  Network network = unroll(
      linear_graph, two_class_softmax(graph, head, values, linear_graph).value_or(output), options);
  network.original = cost;
  return network;
}

}  // namespace
}  // namespace formats::onnx

Network read_network(const std::filesystem::path& path, const NetworkFileOptions& options) {
  namespace onnx = formats::onnx;
  try {
    return onnx::build_network(onnx::parse_graph(path),
                               std::filesystem::absolute(path).parent_path(), options);
  } catch (const InputError& error) {
    if (!error.file().empty()) throw;
    throw InputError(path.string(), 0, error.what());
  } catch (const onnx::UnsupportedModel& refusal) {
    throw InputError(path.string(), 0, refusal.what());
  }
}

}  // namespace infimum
