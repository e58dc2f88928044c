// Operators that only move elements. Exporters also use them to compute shapes.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "formats/onnx/op_context.hpp"

namespace infimum::formats::onnx {
namespace {

Value reshaped(Value value, Shape shape) {
  if (count_of(shape) != value.size()) {
    throw UnsupportedModel(
        fmt::format("the shape {} cannot become {}", describe(value.shape), describe(shape)));
  }
  value.shape = std::move(shape);
  return value;
}

Value identity(const OpContext& op) {
  return op.operand(0);
}

Value dropout(const OpContext& op) {
  if (op.integers("training_mode", 2, {0}) != Shape{0})
    throw UnsupportedModel("it is in training mode");
  return op.operand(0);
}

/// Inputs must be finite, so one that fills in for NaN has nothing to do.
Value imputer(const OpContext& op) {
  const std::vector<double> missing = op.numbers("replaced_value_float", {0});
  if (missing.size() != 1 || !std::isnan(missing[0]) || is_integer(op.operand(0).type))
    throw UnsupportedModel("it is supported only where NaN marks a missing value");
  return op.operand(0);
}

Value flatten(const OpContext& op) {
  const Value& x = op.operand(0);
  std::int64_t axis = op.integer("axis", 1);
  if (axis != x.rank()) axis = axis_from_front(axis, x.rank());
  return reshaped(x, {count_of(x.shape, 0, axis), count_of(x.shape, axis, x.rank())});
}

Value reshape(const OpContext& op) {
  const Value& x = op.operand(0);
  Shape shape = op.integers("shape", 1);
  if (x.step >= 0 && !shape.empty() && shape[0] == op.batch) shape[0] = 1;
  for (std::size_t axis = 0; axis < std::min(shape.size(), x.shape.size()); ++axis) {
    if (shape[axis] == 0 && op.integer("allowzero", 0) == 0) shape[axis] = x.shape[axis];
  }
  if (const auto open = std::ranges::find(shape, -1); open != shape.end()) {
    *open = 1;
    *open = x.size() / std::max<std::int64_t>(count_of(shape), 1);
  }
  return reshaped(x, shape);
}

Value squeeze(const OpContext& op) {
  const Value& x = op.operand(0);
  const Shape axes = op.integers("axes", 1);
  Shape shape = x.shape;
  for (const std::int64_t axis : axes) shape[axis_from_front(axis, x.rank())] = -1;
  std::erase(shape, axes.empty() ? 1 : -1);
  return reshaped(x, shape);
}

Value unsqueeze(const OpContext& op) {
  const Value& x = op.operand(0);
  const Shape axes = op.integers("axes", 1);
  Shape shape(x.shape.size() + axes.size(), -1);
  for (const std::int64_t axis : axes) shape[axis_from_front(axis, std::ssize(shape))] = 1;
  for (const std::int64_t extent : x.shape) *std::ranges::find(shape, -1) = extent;
  return reshaped(x, shape);
}

Value transposed(const OpContext& op) {
  const Value& x = op.operand(0);
  Shape reversed(x.rank());
  std::iota(reversed.rbegin(), reversed.rend(), 0);
  const Shape order = op.integers("perm", reversed);
  if (!std::ranges::is_permutation(order, reversed))
    throw UnsupportedModel("its perm does not fit its input");
  const Strides own = Strides::of(x.shape);
  Strides strides;
  for (const std::int64_t axis : order) {
    strides.shape.push_back(own.shape[axis]);
    strides.steps.push_back(own.steps[axis]);
  }
  return op.linear_graph.pick(x, strides);
}

/// An end of a range within [low, high]. A negative one counts from `extent`.
std::int64_t range_end(std::int64_t end, std::int64_t extent, std::int64_t low, std::int64_t high) {
  return std::max(low, std::min(end < 0 ? end + extent : end, high));
}

Value shape_of(const OpContext& op) {
  const Value& x = op.operand(0);
  const std::int64_t first = range_end(op.integer("start", 0), x.rank(), 0, x.rank());
  const std::int64_t end = range_end(op.integer("end", x.rank()), x.rank(), first, x.rank());
  return Value::of_integers({end - first}, {x.shape.begin() + first, x.shape.begin() + end});
}

Value slice(const OpContext& op) {
  const Value& x = op.operand(0);
  const Shape starts = op.integers("starts", 1);
  Shape first_axes(starts.size());
  std::iota(first_axes.begin(), first_axes.end(), 0);
  const Shape ends = op.integers("ends", 2);
  const Shape axes = op.integers("axes", 3, first_axes);
  const Shape steps = op.integers("steps", 4, Shape(starts.size(), 1));
  if (ends.size() != starts.size() || axes.size() != starts.size() ||
      steps.size() != starts.size() ||
      std::ranges::any_of(steps, [](std::int64_t step) { return step < 1; })) {
    throw UnsupportedModel("its lists must be equally long, and its steps positive");
  }
  Strides strides = Strides::of(x.shape);
  for (std::size_t k = 0; k < starts.size(); ++k) {
    const std::int64_t axis = axis_from_front(axes[k], x.rank());
    std::int64_t& extent = strides.shape[axis];
    const std::int64_t first = range_end(starts[k], extent, 0, extent);
    extent = (range_end(ends[k], extent, first, extent) - first + steps[k] - 1) / steps[k];
    strides.origin += first * strides.steps[axis];
    strides.steps[axis] *= extent > 1 ? steps[k] : 1;
  }
  return op.linear_graph.pick(x, strides);
}

/// Slice k of the result along `axis` is slice origins[k].second of source origins[k].first, or
/// that source's one element if the slice is −1.
using Origins = std::vector<std::pair<int, std::int64_t>>;
/// A slice in a growing list and its copies.
constexpr double kSliceBytes = 4 * sizeof(Origins::value_type);

Value splice(LinearGraph& linear_graph, const std::vector<Value>& sources, std::int64_t axis,
             Origins origins) {
  Shape shape = sources[0].shape;
  shape[axis] = std::ssize(origins);
  const std::int64_t inner = count_of(shape, axis + 1, std::ssize(shape));
  const auto formula = [=, origins = std::move(origins)](std::int64_t k, const AddTerm& add) {
    const auto [source, index] = origins[k / inner % std::ssize(origins)];
    const std::int64_t outer = k / inner / std::ssize(origins);
    add(source, index < 0 ? 0 : (outer * sources[source].shape[axis] + index) * inner + k % inner,
        1);
  };
  return linear_graph.linear(shape, sources, 1, formula);
}

/// The slices along `axis` that the second operand lists.
Value listed_slices(const OpContext& op, std::int64_t axis) {
  const Value& x = op.operand(0);
  Origins origins;
  for (const std::int64_t index : op.integers("indices", 1)) {
    if (index < -x.shape[axis] || index >= x.shape[axis])
      throw UnsupportedModel("an index is out of range");
    origins.emplace_back(0, index < 0 ? index + x.shape[axis] : index);
  }
  return splice(op.linear_graph, {x}, axis, std::move(origins));
}

Value gather(const OpContext& op) {
  const Value& x = op.operand(0);
  const std::int64_t axis = axis_from_front(op.integer("axis", 0), x.rank());
  const Shape& index_shape = op.constant(1).shape;
  Shape shape = x.shape;
  shape.insert(shape.erase(shape.begin() + axis), index_shape.begin(), index_shape.end());
  return reshaped(listed_slices(op, axis), shape);
}

Value feature_extractor(const OpContext& op) {
  if (op.operand(1).step >= 0)
    throw UnsupportedModel("a table of labels is not supported; export the scores as well");
  const Value features = listed_slices(op, axis_from_front(-1, op.operand(0).rank()));
  return features.rank() > 1 ? features : reshaped(features, {1, features.size()});
}

Value concat(const OpContext& op) {
  const Value& first = op.operand(0);
  const std::int64_t preset = op.opset < 4 ? 1 : 0;
  const std::int64_t axis = axis_from_front(op.integer("axis", preset), first.rank());
  std::vector<Value> sources;
  Origins origins;
  for (int k = 0; k < std::ssize(op.operands); ++k) {
    Shape shape = sources.emplace_back(op.operand(k)).shape;
    const std::int64_t extent =
        std::ssize(shape) > axis ? std::exchange(shape[axis], first.shape[axis]) : 0;
    if (shape != first.shape) throw UnsupportedModel("the shapes of its inputs do not match");
    op.linear_graph.reserve(kSliceBytes * static_cast<double>(extent));
    for (std::int64_t index = 0; index < extent; ++index) origins.emplace_back(k, index);
  }
  return splice(op.linear_graph, sources, axis, std::move(origins));
}

Value pad(const OpContext& op) {
  Value x = op.operand(0);
  const Shape pads = op.integers("pads", 1);
  const Value filler = op.has(2) ? op.constant(2) : Value::of({}, {op.number("value", 0)});
  if (op.text("mode", "constant") != "constant" || op.has(3) || filler.size() != 1 ||
      std::ssize(pads) != 2 * x.rank()) {
    throw UnsupportedModel("it is supported only with a constant, and pads for every axis");
  }
  for (std::int64_t axis = 0; axis < x.rank(); ++axis) {
    const std::int64_t extent = count_of({x.shape[axis] + pads[axis] + pads[x.rank() + axis]});
    if (extent == x.shape[axis] && pads[axis] == 0) continue;
    op.linear_graph.reserve(kSliceBytes * static_cast<double>(extent));
    Origins origins;
    for (std::int64_t index = -pads[axis]; index < extent - pads[axis]; ++index) {
      const bool is_inside = index >= 0 && index < x.shape[axis];
      origins.emplace_back(is_inside ? 0 : 1, is_inside ? index : -1);
    }
    x = splice(op.linear_graph, {x, filler}, axis, std::move(origins));
  }
  return x;
}

}  // namespace

Operators layout_operators() {
  return {{"Identity", identity},
          {"Dropout", dropout},
          {"Flatten", flatten},
          {"Reshape", reshape},
          {"Squeeze", squeeze},
          {"Unsqueeze", unsqueeze},
          {"Transpose", transposed},
          {"Shape", shape_of},
          {"Slice", slice},
          {"Gather", gather},
          {"Concat", concat},
          {"Pad", pad},
          {"ai.onnx.ml.ArrayFeatureExtractor", feature_extractor},
          {"ai.onnx.ml.Imputer", imputer},
          {"ai.onnx.ml.ZipMap", identity}};
}

}  // namespace infimum::formats::onnx
