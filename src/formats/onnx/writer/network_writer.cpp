#include "base/option_ranges.hpp"
#include "formats/io/output_file.hpp"
#include "formats/onnx/protobuf_entry.hpp"
#include "formats/onnx/writer/fixed_point_loop.hpp"
#include "infimum/sim_files.hpp"

namespace infimum {
namespace formats::onnx {
namespace {

/// It has all that we write, and runtimes since 2021 take it.
constexpr std::int64_t kWrittenOpset = 13;

std::string with_output_function(GraphBuilder& builder, OutputFunction function,
                                 const std::string& y) {
  if (function == OutputFunction::softmax) return builder.node("Softmax", {y});
  if (function == OutputFunction::log_softmax) return builder.node("LogSoftmax", {y});
  if (function == OutputFunction::sigmoid) return builder.node("Sigmoid", {y});
  if (function == OutputFunction::tanh) return builder.node("Tanh", {y});
  if (function == OutputFunction::identity) return y;
  return builder.node("ArgMax", {y}, {{"axis", integer_attribute(1)}});
}

Graph graph_of(const ImplicitModel& source, const ExportOptions& options, ExportedNetwork& facts) {
  sim::RowModel rows(source);
  const WellPosedness proofs = require_well_posed(source);
  const sim::LayeredModel model(std::move(rows));
  facts.iterates = !proofs.is_triangular && model.states > 0;
  facts.precision = facts.iterates ? SimPrecision::float64 : options.precision;
  facts.states = model.states;
  facts.layers = static_cast<Index>(model.layers.size()) + 1;
  const bool is_double = facts.precision == SimPrecision::float64;
  GraphBuilder builder(is_double ? DataType::float64 : DataType::float32);
  LayerWriter layers(model, builder, options.sparse);

  const FeatureTensor input{{model.states, model.inputs},
                            is_double ? builder.cast("input", DataType::float64) : "input"};
  std::vector<FeatureTensor> tensors;
  if (facts.iterates) tensors = write_fixed_point(model, proofs.norm, input, layers, builder);
  tensors.push_back(input);
  for (const sim::Layer& layer : std::span(model.layers).subspan(tensors.size() - 1)) {
    const std::string states = layers.activate(layer, layers.product(layer.states, tensors));
    tensors.insert(tensors.end() - 1, {layer.states, states});
  }
  const std::string outputs =
      with_output_function(builder, source.output, layers.product(model.outputs(), tensors));
  const bool gives_class = source.output == OutputFunction::argmax;
  if (is_double && !gives_class) builder.cast(outputs, DataType::float32);

  facts.stored_weights = builder.stored_reals();
  Graph graph = std::move(builder.graph());
  graph.opset = kWrittenOpset;
  graph.nodes.back().outputs = {"output"};
  graph.inputs = {{"input", {0, model.inputs}, DataType::float32}};
  graph.outputs = {gives_class ? Port{"output", {0, 1}, DataType::int64}
                               : Port{"output", {0, source.outputs()}, DataType::float32}};
  return graph;
}

}  // namespace
}  // namespace formats::onnx

ExportedNetwork export_network(const std::filesystem::path& path, const ImplicitModel& model,
                               const ExportOptions& options) {
  namespace onnx = formats::onnx;
  require_options_in_range(options);
  const auto serialize = reinterpret_cast<decltype(&infimum_serialize_onnx)>(
      onnx::protobuf_entry("infimum_serialize_onnx"));
  ExportedNetwork facts;
  std::string bytes;
  if (!serialize(onnx::graph_of(model, options, facts), bytes)) onnx::refuse_as_too_large();
  facts.bytes = std::ssize(bytes);
  formats::OutputFile out(path);
  (out << bytes).commit();
  return facts;
}

}  // namespace infimum
