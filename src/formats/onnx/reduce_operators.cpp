// Sums, means, maxima and minima over whole axes.
#include <utility>

#include "formats/onnx/maximum.hpp"
#include "formats/onnx/op_context.hpp"

namespace infimum::formats::onnx {
namespace {

/// Element k of the result gathers the elements outer(k) + inner(m) of the source, for m < count.
struct Reduction {
  /// No axes stand for all.
  Reduction(const Value& x, const Shape& axes, bool keeps_axes)
      : outer(Strides::of(x.shape)), inner{Shape(x.rank(), 1), outer.steps} {
    std::vector<char> is_reduced(x.rank(), axes.empty() ? 1 : 0);
    for (const std::int64_t axis : axes) is_reduced[axis_from_front(axis, x.rank())] = 1;
    for (std::int64_t axis = 0; axis < x.rank(); ++axis) {
      if (is_reduced[axis] != 0) std::swap(outer.shape[axis], inner.shape[axis]);
      if (is_reduced[axis] == 0 || keeps_axes) shape.push_back(outer.shape[axis]);
    }
    count = count_of(inner.shape);
  }

  Strides outer;
  Strides inner;
  Shape shape;
  std::int64_t count;
};

using Reducer = Value (*)(const OpContext& op, const Reduction& reduction);

template <bool kAverages>
Value sum_over(const OpContext& op, const Reduction& reduction) {
  const auto formula = [reduction](std::int64_t k, const AddTerm& add) {
    for (std::int64_t m = 0; m < reduction.count; ++m) {
      add(0, reduction.outer(k) + reduction.inner(m),
          kAverages ? 1 / static_cast<double>(reduction.count) : 1);
    }
  };
  return op.linear_graph.linear(reduction.shape, {op.operand(0)}, reduction.count, formula);
}

template <Extreme kExtreme>
Value knockout_over(const OpContext& op, const Reduction& reduction) {
  const auto members = [&](std::int64_t k) {
    Shape elements(reduction.count);
    for (std::int64_t m = 0; m < reduction.count; ++m)
      elements[m] = reduction.outer(k) + reduction.inner(m);
    return elements;
  };
  return extreme_over(op.linear_graph, kExtreme, op.operand(0), reduction.shape, reduction.count,
                      members);
}

template <Reducer kReduce>
Value over_given_axes(const OpContext& op) {
  const Shape axes = op.integers("axes", 1);
  if (axes.empty() && op.integer("noop_with_empty_axes", 0) != 0) return op.operand(0);
  return kReduce(op, {op.operand(0), axes, op.integer("keepdims", 1) != 0});
}

template <Reducer kReduce>
Value over_each_channel(const OpContext& op) {
  Shape axes;
  for (std::int64_t axis = 2; axis < op.operand(0).rank(); ++axis) axes.push_back(axis);
  return axes.empty() ? op.operand(0) : kReduce(op, {op.operand(0), axes, true});
}

}  // namespace

Operators reduce_operators() {
  return {{"ReduceSum", over_given_axes<sum_over<false>>},
          {"ReduceMean", over_given_axes<sum_over<true>>},
          {"ReduceMax", over_given_axes<knockout_over<Extreme::greatest>>},
          {"ReduceMin", over_given_axes<knockout_over<Extreme::least>>},
          {"GlobalAveragePool", over_each_channel<sum_over<true>>},
          {"GlobalMaxPool", over_each_channel<knockout_over<Extreme::greatest>>}};
}

}  // namespace infimum::formats::onnx
