#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

#include "formats/onnx/graph.hpp"

namespace infimum::formats::onnx {

/// Why a network is refused. The reader adds the file, and the node if there is one.
using UnsupportedModel = std::runtime_error;

/// The number of elements. Refuses a negative extent, and a rank or size over the limits.
std::int64_t count_of(const Shape& shape);
/// The product of the extents from `first` up to `end`, of a shape that count_of has passed.
[[nodiscard]] std::int64_t count_of(const Shape& shape, std::int64_t first, std::int64_t end);
[[nodiscard]] std::string describe(const Shape& shape);

/// An axis counted from the front. A negative one counts from the back.
[[nodiscard]] std::int64_t axis_from_front(std::int64_t axis, std::int64_t rank);

/// Finds the element of a source that each element of a tensor takes, by steps along each axis.
struct Strides {
  Shape shape;  ///< Of the tensor.
  Shape steps;
  std::int64_t origin = 0;

  /// The steps of a tensor itself, whose last axis is the quickest.
  [[nodiscard]] static Strides of(const Shape& shape);
  /// NumPy's broadcasting of `source` to `shape`.
  [[nodiscard]] static Strides broadcasting(const Shape& source, const Shape& shape);

  [[nodiscard]] std::int64_t operator()(std::int64_t element) const;
};

[[nodiscard]] Shape broadcast_shape(const Shape& first, const Shape& second);
/// Where each element of the broadcast result lies in the two operands.
[[nodiscard]] std::pair<Strides, Strides> broadcast(const Shape& first, const Shape& second);

}  // namespace infimum::formats::onnx
