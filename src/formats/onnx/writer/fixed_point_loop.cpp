#include "formats/onnx/writer/fixed_point_loop.hpp"

#include <array>
#include <numbers>
#include <utility>

namespace infimum::formats::onnx {
namespace {

/// The error that the loop aims at, relative to the largest state. The states' sizes are only
/// estimates, so this is far below what a float can show.
constexpr double kLoopAccuracy = 1e-10;
/// A smaller step may be nothing but rounding.
constexpr double kLeastStep = 1e-14;

/// The largest magnitude for each sample.
std::string row_sizes(GraphBuilder& builder, const std::string& source) {
  return builder.node("ReduceMax", {builder.node("Abs", {source})},
                      {{"axes", {.integers = {1}, .is_list = true}}});
}

/// Whether some sample still moves. In a contraction, the error is at most step / (1 − norm).
std::string is_moving(GraphBuilder& builder, const std::string& before, const std::string& after,
                      const std::string& drive_sizes, double norm) {
  const std::string step = row_sizes(builder, builder.node("Sub", {after, before}));
  const std::string sizes = builder.node("Add", {row_sizes(builder, after), drive_sizes});
  const std::string share =
      builder.reals({}, std::array{std::max(kLoopAccuracy * (1 - norm), kLeastStep)});
  const std::string excess = builder.node("Sub", {step, builder.node("Mul", {sizes, share})});
  const std::string most =
      builder.node("ReduceMax", {excess}, {{"keepdims", integer_attribute(0)}});
  return builder.node("Greater", {most, builder.reals({}, std::array{0.0})});
}

/// After k steps the error is at most normᵏ of the largest state, as the states were scaled before.
std::int64_t most_steps(const sim::LayeredModel& model, double norm) {
  const double wanted = std::log(kLoopAccuracy) - model.scale_spread * std::numbers::ln2;
  return 1 + static_cast<std::int64_t>(std::min(wanted / std::log(norm), 0x1p62));
}

}  // namespace

std::vector<FeatureTensor> write_fixed_point(const sim::LayeredModel& model, double norm,
                                             const FeatureTensor& input, LayerWriter& layers,
                                             GraphBuilder& builder) {
  Node loop{.type = "Loop"};
  loop.inputs = {builder.integers({}, Shape{most_steps(model, norm)}),
                 builder.cast(builder.integers({}, Shape{1}), DataType::boolean)};
  Graph body{.inputs = {{builder.new_name("step"), {}, DataType::int64},
                        {builder.new_name("is_moving"), {}, DataType::boolean}},
             .outputs = {{{}, {}, DataType::boolean}}};
  std::vector<std::string> drives;  // Bu.
  std::vector<std::string> before;
  std::vector<FeatureTensor> states;
  for (const sim::Layer& layer : model.layers) {
    drives.push_back(layers.product(layer.states, {&input, 1}));
    loop.inputs.push_back(layers.activate(layer, drives.back()));
    before.push_back(builder.new_name("states"));
    states.push_back({layer.states, before.back()});
    body.inputs.push_back({before.back(), {0, layer.states.size}, DataType::float64});
  }
  const std::string drive_sizes = row_sizes(builder, layers.join(drives));

  // The body's nodes see the constants and the tensors of the graph around it.
  std::swap(builder.graph().nodes, body.nodes);
  std::vector<std::string> after;
  for (std::size_t k = 0; k < model.layers.size(); ++k) {
    const sim::Layer& layer = model.layers[k];
    after.push_back(layers.activate(layer, layers.product(layer.states, states, drives[k])));
    body.outputs.push_back({after.back(), {0, layer.states.size}, DataType::float64});
  }
  const std::string all_before = layers.join(before);
  body.outputs[0].name = is_moving(builder, all_before, layers.join(after), drive_sizes, norm);
  std::swap(builder.graph().nodes, body.nodes);

  for (FeatureTensor& tensor : states)
    tensor.name = loop.outputs.emplace_back(builder.new_name("fixed_point"));
  loop.attributes["body"].graph = std::make_shared<const Graph>(std::move(body));
  builder.graph().nodes.push_back(std::move(loop));
  return states;
}

}  // namespace infimum::formats::onnx
