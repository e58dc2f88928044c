// Operators that weigh and add.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/onnx/op_context.hpp"

namespace infimum::formats::onnx {
namespace {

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
    return op.linear_graph.weighted_sum(1, op.operand(0), kSign == '+' ? 1 : -1, op.operand(1));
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
  return op.linear_graph.weighted_sum(op.number("alpha", 1), product, op.number("beta", 1),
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
  return op.linear_graph.weighted_sum(
      1, scaled(op.linear_graph, x, Value::of(shape, factors), false), 1, Value::of(shape, shifts));
}

Value sum_of_operands(const OpContext& op) {
  Value sum = op.operand(0);
  for (std::size_t k = 1; k < op.operands.size(); ++k)
    sum = op.linear_graph.weighted_sum(1, sum, 1, op.operand(k));
  return sum;
}

Value negated(const OpContext& op) {
  return scaled(op.linear_graph, op.operand(0), Value::of({}, {-1}), false);
}

/// (x − offset) × scale, as floats.
Value scaler(const OpContext& op) {
  Value x = op.operand(0);
  x.type = DataType::float32;
  const auto by_feature = [&](const char* name, double preset) {
    const std::vector<double> numbers = op.numbers(name, {preset});
    if (x.rank() < 1 || x.rank() > 2 ||
        (numbers.size() != 1 && std::ssize(numbers) != x.shape.back())) {
      throw UnsupportedModel(fmt::format("its {} does not fit {}", name, describe(x.shape)));
    }
    return Value::of({std::ssize(numbers)}, numbers);
  };
  const Value centred = op.linear_graph.weighted_sum(1, x, -1, by_feature("offset", 0));
  return scaled(op.linear_graph, centred, by_feature("scale", 1), false);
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
          {"Sum", sum_of_operands},
          {"Neg", negated},
          {"ai.onnx.ml.Scaler", scaler}};
}

}  // namespace infimum::formats::onnx
