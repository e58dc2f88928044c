// Operators that weigh and add, and the activations.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/onnx/op_context.hpp"

namespace infimum::formats::onnx {
namespace {

Value weighted_sum(LinearGraph& linear_graph, double p, const Value& first, double q,
                   const Value& second) {
  const auto places = broadcast(first.shape, second.shape);
  return linear_graph.linear(places.first.shape, {first, second}, 2,
                             [=](std::int64_t k, const AddTerm& add) {
                               add(0, places.first(k), p);
                               add(1, places.second(k), q);
                             });
}

Value scaled(LinearGraph& linear_graph, const Value& source, const Value& factors, bool divides) {
  const auto places = broadcast(source.shape, factors.shape);
  if (divides && std::ranges::count(*factors.constant, 0.0) > 0)
    throw UnsupportedModel("it divides by zero");
  return linear_graph.linear(places.first.shape, {source}, 1,
                             [=](std::int64_t k, const AddTerm& add) {
                               const double factor = (*factors.constant)[places.second(k)];
                               add(0, places.first(k), divides ? 1 / factor : factor);
                             });
}

template <char kSign>
Value elementwise(const OpContext& op) {
  if (op.node.attributes.contains("axis")) {
    throw UnsupportedModel("broadcasting along an axis, as before opset 7, is not supported");
  }
  if (op.operand(0).step < 0 && op.operand(1).step < 0) return fold_arithmetic(op, kSign);
  if (kSign == '+' || kSign == '-') {
    return weighted_sum(op.linear_graph, 1, op.operand(0), kSign == '+' ? 1 : -1, op.operand(1));
  }
  const bool swaps = kSign == '*' && op.operand(0).step < 0;
  return scaled(op.linear_graph, op.operand(swaps ? 1 : 0), op.constant(swaps ? 0 : 1),
                kSign == '/');
}

/// NumPy's matmul, with one factor constant.
Value matrix_product(LinearGraph& linear_graph, const Value& left, const Value& right) {
  if (left.step >= 0 && right.step >= 0)
    throw UnsupportedModel("it is supported only with one constant factor");
  Shape a = left.shape;
  Shape b = right.shape;
  if (a.size() == 1) a.insert(a.begin(), 1);
  if (b.size() == 1) b.push_back(1);
  if (a.empty() || b.empty() || a.back() != b[b.size() - 2]) {
    throw UnsupportedModel(fmt::format("the shapes {} and {} cannot be multiplied",
                                       describe(left.shape), describe(right.shape)));
  }
  // With the inner axis cut to 1, the factors broadcast to the result.
  const std::int64_t depth = a.back();
  const std::int64_t cols = b.back();
  Shape a_face = a;
  Shape b_face = b;
  a_face.back() = b_face[b.size() - 2] = 1;
  Shape shape = broadcast_shape(a_face, b_face);
  count_of(shape);
  Strides in_left = Strides::broadcasting(a, shape);
  Strides in_right = Strides::broadcasting(b, shape);
  in_left.steps.back() = in_right.steps[shape.size() - 2] = 0;
  if (left.rank() == 1) shape.erase(shape.end() - 2);
  if (right.rank() == 1) shape.pop_back();

  const bool weighs_left = right.step < 0;
  const auto weights = weighs_left ? right.constant : left.constant;
  return linear_graph.linear(shape, {weighs_left ? left : right}, depth,
                             [=](std::int64_t k, const AddTerm& add) {
                               std::int64_t i = in_left(k);
                               std::int64_t j = in_right(k);
                               for (std::int64_t m = 0; m < depth; ++m, ++i, j += cols) {
                                 add(0, weighs_left ? i : j, (*weights)[weighs_left ? j : i]);
                               }
                             });
}

Value gemm(const OpContext& op) {
  const auto factor = [&](std::size_t position, const char* flag) {
    const Value& value = op.operand(position);
    if (value.rank() != 2)
      throw UnsupportedModel("its factor " + describe(value.shape) + " is not a matrix");
    if (op.integer(flag, 0) == 0) return value;
    return op.linear_graph.pick(value, {{value.shape[1], value.shape[0]}, {1, value.shape[1]}});
  };
  const Value product = matrix_product(op.linear_graph, factor(0, "transA"), factor(1, "transB"));
  return weighted_sum(op.linear_graph, op.number("alpha", 1), product, op.number("beta", 1),
                      op.has(2) ? op.operand(2) : Value::of({}, {0}));
}

Value batch_normalization(const OpContext& op) {
  const Value& x = op.operand(0);
  // Before opset 14, asking for the running statistics is what says so.
  const auto is_named = [](const std::string& name) { return !name.empty(); };
  if (op.integer("training_mode", 0) != 0 || std::ranges::count_if(op.node.outputs, is_named) > 1)
    throw UnsupportedModel("it is in training mode");
  if (x.rank() < 2) throw UnsupportedModel("its input has no channels");
  const auto channel = [&](std::size_t position) -> const std::vector<double>& {
    if (op.constant(position).size() != x.shape[1])
      throw UnsupportedModel("it needs a number for each channel");
    return *op.constant(position).constant;
  };
  std::vector<double> factors = channel(1);
  std::vector<double> shifts = channel(2);
  for (std::size_t c = 0; c < factors.size(); ++c) {
    const double variance = channel(4)[c] + op.number("epsilon", 1e-5);
    if (!(variance > 0)) throw UnsupportedModel("a variance is not positive");
    factors[c] /= std::sqrt(variance);
    shifts[c] -= factors[c] * channel(3)[c];
  }
  Shape shape(x.rank() - 1, 1);
  shape[0] = x.shape[1];
  return weighted_sum(op.linear_graph, 1,
                      scaled(op.linear_graph, x, Value::of(shape, factors), false), 1,
                      Value::of(shape, shifts));
}

Value mean_over(const OpContext& op, const Shape& axes, bool keeps_axes) {
  const Value& x = op.operand(0);
  Strides outer = Strides::of(x.shape);
  Strides inner{Shape(x.rank(), 1), outer.steps};
  std::vector<char> is_reduced(x.rank(), axes.empty() ? 1 : 0);
  for (const std::int64_t axis : axes) is_reduced[axis_from_front(axis, x.rank())] = 1;
  Shape shape;
  for (std::int64_t axis = 0; axis < x.rank(); ++axis) {
    if (is_reduced[axis] != 0) std::swap(outer.shape[axis], inner.shape[axis]);
    if (is_reduced[axis] == 0 || keeps_axes) shape.push_back(outer.shape[axis]);
  }
  const std::int64_t count = count_of(inner.shape);
  return op.linear_graph.linear(shape, {x}, count, [=](std::int64_t k, const AddTerm& add) {
    for (std::int64_t m = 0; m < count; ++m)
      add(0, outer(k) + inner(m), 1 / static_cast<double>(count));
  });
}

Value reduce_mean(const OpContext& op) {
  const Shape axes = op.integers("axes", 1);
  if (axes.empty() && op.integer("noop_with_empty_axes", 0) != 0) return op.operand(0);
  return mean_over(op, axes, op.integer("keepdims", 1) != 0);
}

Value global_average_pool(const OpContext& op) {
  Shape axes;
  for (std::int64_t axis = 2; axis < op.operand(0).rank(); ++axis) axes.push_back(axis);
  return axes.empty() ? op.operand(0) : mean_over(op, axes, true);
}

Value softmax(const OpContext& op) {
  const Value& x = op.operand(0);
  // Before opset 13, it also ran over all the axes after its own.
  const bool is_old = op.opset < 13;
  const std::int64_t axis = axis_from_front(op.integer("axis", is_old ? 1 : -1), x.rank());
  if (count_of(x.shape, axis, is_old ? x.rank() : axis + 1) != x.size()) {
    throw UnsupportedModel("it is supported only over all outputs together");
  }
  return op.linear_graph.activate(x, StepKind::softmax);
}

template <StepKind kKind>
Value activation(const OpContext& op) {
  return op.linear_graph.activate(op.operand(0), kKind);
}

Value leaky_relu(const OpContext& op) {
  return op.linear_graph.activate(op.operand(0), StepKind::leaky_relu, op.number("alpha", 0.01F));
}

Value mat_mul(const OpContext& op) {
  return matrix_product(op.linear_graph, op.operand(0), op.operand(1));
}

}  // namespace

Operators arithmetic_operators() {
  return {{"Add", elementwise<'+'>},
          {"Sub", elementwise<'-'>},
          {"Mul", elementwise<'*'>},
          {"Div", elementwise<'/'>},
          {"Gemm", gemm},
          {"MatMul", mat_mul},
          {"BatchNormalization", batch_normalization},
          {"ReduceMean", reduce_mean},
          {"GlobalAveragePool", global_average_pool},
          {"Relu", activation<StepKind::leaky_relu>},
          {"LeakyRelu", leaky_relu},
          {"Sigmoid", activation<StepKind::sigmoid>},
          {"Tanh", activation<StepKind::tanh>},
          {"Softmax", softmax}};
}

}  // namespace infimum::formats::onnx
