// Activations, and the functions that may end a network.
#include <algorithm>
#include <cmath>
#include <limits>

#include "formats/onnx/maximum.hpp"
#include "formats/onnx/op_context.hpp"

namespace infimum::formats::onnx {
namespace {

template <StepKind kKind>
Value activation(const OpContext& op) {
  return op.linear_graph.activate(op.operand(0), kKind);
}

Value leaky_relu(const OpContext& op) {
  return op.linear_graph.activate(op.operand(0), StepKind::leaky_relu, {op.number("alpha", 0.01F)});
}

Value absolute_value(const OpContext& op) {
  return op.linear_graph.activate(op.operand(0), StepKind::leaky_relu, {-1});
}

Value parametric_relu(const OpContext& op) {
  const Value& x = op.operand(0);
  Shape shape = op.constant(1).shape;
  // Before opset 7 there was no broadcasting, and a list had a slope for each channel.
  if (op.opset < 7 && shape.size() == 1 && x.rank() > 2) shape.resize(x.rank() - 1, 1);
  if (broadcast_shape(x.shape, shape) != x.shape)
    throw UnsupportedModel("its slopes " + describe(shape) + " do not fit " + describe(x.shape));
  op.linear_graph.reserve(sizeof(double) * static_cast<double>(x.size()));
  const Strides places = Strides::broadcasting(shape, x.shape);
  std::vector<double> slopes(x.size());
  for (std::int64_t k = 0; k < std::ssize(slopes); ++k)
    slopes[k] = (*op.constant(1).constant)[places(k)];
  return op.linear_graph.activate(x, StepKind::leaky_relu, std::move(slopes));
}

/// min(max(x, low), high). The largest float stands for no bound, as it does in ONNX's defaults.
Value clipped(LinearGraph& linear_graph, Value x, double low, double high) {
  constexpr double kNoBound = std::numeric_limits<float>::max();
  if (!(low <= -kNoBound)) x = extreme_of(linear_graph, Extreme::greatest, x, Value::of({}, {low}));
  if (!(high >= kNoBound)) x = extreme_of(linear_graph, Extreme::least, x, Value::of({}, {high}));
  return x;
}

Value clip(const OpContext& op) {
  const auto bound = [&](std::string_view name, std::size_t position, double preset) {
    const std::vector<double> numbers =
        op.has(position) ? *op.constant(position).constant : op.numbers(name, {preset});
    if (numbers.size() != 1) throw UnsupportedModel("each of its bounds must be one number");
    return numbers[0];
  };
  return clipped(op.linear_graph, op.operand(0), bound("min", 1, -HUGE_VAL),
                 bound("max", 2, HUGE_VAL));
}

Value hard_sigmoid(const OpContext& op) {
  const Value line = op.linear_graph.weighted_sum(op.number("alpha", 0.2F), op.operand(0),
                                                  op.number("beta", 0.5), Value::of({}, {1}));
  return clipped(op.linear_graph, line, 0, 1);
}

template <Extreme kExtreme>
Value extreme_of_operands(const OpContext& op) {
  Value result = op.operand(0);
  for (std::size_t k = 1; k < op.operands.size(); ++k)
    result = extreme_of(op.linear_graph, kExtreme, result, op.operand(k));
  return result;
}

void require_all_outputs(const Value& x, std::int64_t first_axis, std::int64_t end_axis) {
  if (count_of(x.shape, first_axis, end_axis) != x.size())
    throw UnsupportedModel("it is supported only over all outputs together");
}

template <StepKind kKind>
Value softmax(const OpContext& op) {
  const Value& x = op.operand(0);
  // Before opset 13, it also ran over all the axes after its own.
  const bool is_old = op.opset < 13;
  const std::int64_t axis = axis_from_front(op.integer("axis", is_old ? 1 : -1), x.rank());
  require_all_outputs(x, axis, is_old ? x.rank() : axis + 1);
  return op.linear_graph.activate(x, kKind);
}

/// Log turns a softmax into a log-softmax, and Exp turns it back.
template <StepKind kFrom, StepKind kTo>
Value other_softmax(const OpContext& op) {
  const std::optional<Value> scores = op.linear_graph.argument_of(op.operand(0), kFrom);
  if (!scores) {
    throw UnsupportedModel(kFrom == StepKind::softmax ? "it is supported only after Softmax"
                                                      : "it is supported only after LogSoftmax");
  }
  return op.linear_graph.activate(*scores, kTo);
}

Value arg_max(const OpContext& op) {
  Value x = op.operand(0);
  const std::int64_t axis = axis_from_front(op.integer("axis", 0), x.rank());
  require_all_outputs(x, axis, axis + 1);
  if (op.integer("select_last_index", 0) != 0)
    throw UnsupportedModel("select_last_index is not supported");
  // These keep the order of the scores.
  for (const StepKind kind : {StepKind::softmax, StepKind::log_softmax})
    x = op.linear_graph.argument_of(x, kind).value_or(x);
  const Shape shape(x.rank() - (op.integer("keepdims", 1) != 0 ? 0 : 1), 1);
  return {shape, DataType::int64, op.linear_graph.activate(x, StepKind::argmax).step};
}

}  // namespace

Operators activation_operators() {
  return {{"Relu", activation<StepKind::leaky_relu>},
          {"LeakyRelu", leaky_relu},
          {"PRelu", parametric_relu},
          {"Abs", absolute_value},
          {"Clip", clip},
          {"HardSigmoid", hard_sigmoid},
          {"Max", extreme_of_operands<Extreme::greatest>},
          {"Min", extreme_of_operands<Extreme::least>},
          {"Sigmoid", activation<StepKind::sigmoid>},
          {"Tanh", activation<StepKind::tanh>},
          {"Softmax", softmax<StepKind::softmax>},
          {"LogSoftmax", softmax<StepKind::log_softmax>},
          {"Log", other_softmax<StepKind::softmax, StepKind::log_softmax>},
          {"Exp", other_softmax<StepKind::log_softmax, StepKind::softmax>},
          {"ArgMax", arg_max}};
}

}  // namespace infimum::formats::onnx
