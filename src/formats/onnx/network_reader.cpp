#include <fmt/format.h>

#include <limits>
#include <set>

#include "base/module.hpp"
#include "formats/io/input_file.hpp"
#include "formats/io/text.hpp"
#include "formats/onnx/op_context.hpp"
#include "formats/onnx/stored_tensor.hpp"
#include "formats/onnx/unroll.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace formats::onnx {
namespace {

constexpr std::string_view kOnnxModule = INFIMUM_ONNX_MODULE;
/// The last operator set whose definitions were compared with ours. A later one may change them.
constexpr std::int64_t kNewestOpset = 29;

Graph parse_graph(const std::filesystem::path& path) {
  if (kOnnxModule.empty()) {
    throw InputError(
        "infimum was built without ONNX; install it and protobuf, and build again "
        "with INFIMUM_ONNX on");
  }
  const auto parse = reinterpret_cast<decltype(&infimum_parse_onnx)>(
      find_in_module(kOnnxModule, "infimum_parse_onnx", "ONNX"));
  const std::string bytes = InputFile(path).read_all(std::numeric_limits<int>::max());
  Graph graph;
  if (!parse(bytes, graph)) {
    throw UnsupportedModel("this is not an ONNX model, or it is corrupt or truncated");
  }
  return graph;
}

Operators all_operators() {
  Operators operators = arithmetic_operators();
  operators.merge(constant_operators());
  operators.merge(window_operators());
  operators.merge(layout_operators());
  return operators;
}

void require_known(const Graph& graph, const Operators& operators) {
  if (graph.opset > kNewestOpset) {
    throw UnsupportedModel(fmt::format(
        "it uses operator set {}, and the newest that infimum knows is {}; export it with an "
        "older opset",
        graph.opset, kNewestOpset));
  }
  std::set<std::string> unknown;
  for (const Node& node : graph.nodes) {
    if (node.type != "Constant" && !operators.contains(node.type)) unknown.insert(quote(node.type));
  }
  if (unknown.empty()) return;
  throw UnsupportedModel(
      fmt::format("unsupported operator{} {}: an implicit model needs linear steps and one "
                  "activation",
                  unknown.size() > 1 ? "s" : "", fmt::join(unknown, ", ")));
}

/// The one input without an initializer, which old files list among the inputs too.
GraphInput only_input(const Graph& graph) {
  std::set<std::string_view> constants;
  for (const StoredTensor& tensor : graph.initializers) constants.insert(tensor.name);
  std::vector<GraphInput> inputs = graph.inputs;
  std::erase_if(inputs, [&](const GraphInput& input) { return constants.contains(input.name); });
  if (inputs.size() != 1 || graph.outputs.size() != 1) {
    throw UnsupportedModel(
        fmt::format("the network has {} inputs and {} outputs, but must have one of each",
                    inputs.size(), graph.outputs.size()));
  }
  return inputs[0];
}

/// The shape of one sample. The first of several axes is the batch.
Shape sample_shape(const GraphInput& input) {
  Shape shape = input.shape;
  if (shape.size() > 1) shape[0] = 1;
  if (shape.empty() || std::ranges::min(shape) < 1) {
    throw UnsupportedModel(fmt::format("the input {} must have a fixed shape, apart from its batch",
                                       quote(input.name)));
  }
  return shape;
}

Value constant_of(const Node& node, const std::filesystem::path& folder) {
  if (node.attributes.size() != 1) throw UnsupportedModel("it must have one value");
  const Attribute& value = node.attributes.begin()->second;
  if (value.tensor) return value_of(*value.tensor, folder);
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
  static const std::set<std::string_view> kWhole{"Add", "Sub", "Mul", "MatMul", "Relu"};
  if (result.step < 0 || !is_integer(result.type) || kMoving.contains(node.type)) return;
  if (size_of(storage_of(result.type)) >= sizeof(std::int32_t) && kWhole.contains(node.type))
    return;
  throw UnsupportedModel("it is not linear on an input of integers; cast that to float first");
}

Network build_network(const Graph& graph, const std::filesystem::path& folder,
                      const NetworkFileOptions& options) {
  const Operators operators = all_operators();
  require_known(graph, operators);
  const GraphInput input = only_input(graph);
  LinearGraph linear_graph(sample_shape(input));
  std::map<std::string, Value> values{{input.name, {sample_shape(input), input.type, 0}}};
  for (const StoredTensor& tensor : graph.initializers) {
    linear_graph.reserve(2.0 * sizeof(double) * static_cast<double>(count_of(tensor.shape)));
    values[tensor.name] = value_of(tensor, folder);
  }
  const auto value_named = [&](const std::string& name) {
    const auto found = values.find(name);
    if (found == values.end())
      throw UnsupportedModel(fmt::format("nothing gives {} before its use", quote(name)));
    return found->second;
  };
  const std::int64_t batch = input.shape.size() > 1 ? std::max<std::int64_t>(input.shape[0], 1) : 1;
  for (const Node& node : graph.nodes) {
    try {
      if (node.outputs.empty()) throw UnsupportedModel("it has no output");
      OpContext op{node, {}, linear_graph, graph.opset, batch};
      for (const std::string& name : node.inputs) {
        op.operands.push_back(name.empty() ? std::nullopt : std::optional(value_named(name)));
      }
      values[node.outputs[0]] =
          node.type == "Constant" ? constant_of(node, folder) : operators.at(node.type)(op);
      require_real_arithmetic(node, values[node.outputs[0]]);
    } catch (const UnsupportedModel& refusal) {
      const std::string label =
          node.name.empty() ? std::to_string(&node - graph.nodes.data() + 1) : quote(node.name);
      throw UnsupportedModel(fmt::format("{} node {}: {}", node.type, label, refusal.what()));
    }
  }
  return unroll(linear_graph, value_named(graph.outputs[0]), options);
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
