#include "formats/onnx/shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "formats/io/limits.hpp"

namespace infimum::formats::onnx {

std::int64_t count_of(const Shape& shape) {
  if (shape.size() > kMaxTensorRank) {
    throw UnsupportedModel(fmt::format("a tensor has more than {} axes", kMaxTensorRank));
  }
  double bound = 1;
  for (const std::int64_t extent : shape) {
    if (extent < 0)
      throw UnsupportedModel(fmt::format("the shape {} has a negative extent", describe(shape)));
    bound *= static_cast<double>(std::max<std::int64_t>(extent, 1));
  }
  if (bound > kMaxCount) {
    throw UnsupportedModel(fmt::format(
        "the network is too large for memory: a tensor has the shape {}", describe(shape)));
  }
  return count_of(shape, 0, std::ssize(shape));
}

std::int64_t count_of(const Shape& shape, std::int64_t first, std::int64_t end) {
  return std::accumulate(shape.begin() + first, shape.begin() + end, std::int64_t{1},
                         std::multiplies());
}

std::string describe(const Shape& shape) {
  return fmt::format("[{}]", fmt::join(shape, ", "));
}

std::int64_t axis_from_front(std::int64_t axis, std::int64_t rank) {
  if (axis < -rank || axis >= rank)
    throw UnsupportedModel(fmt::format("there is no axis {}", axis));
  return axis < 0 ? axis + rank : axis;
}

Strides Strides::of(const Shape& shape) {
  Strides strides{shape, Shape(shape.size())};
  std::exclusive_scan(shape.rbegin(), shape.rend(), strides.steps.rbegin(), std::int64_t{1},
                      std::multiplies());
  return strides;
}

Strides Strides::broadcasting(const Shape& source, const Shape& shape) {
  Strides strides{shape, Shape(shape.size())};
  const Shape own = of(source).steps;
  for (std::size_t k = 1; k <= source.size(); ++k) {
    if (source[source.size() - k] > 1) strides.steps[shape.size() - k] = own[source.size() - k];
  }
  return strides;
}

std::int64_t Strides::operator()(std::int64_t element) const {
  std::int64_t place = origin;
  for (std::size_t axis = shape.size(); axis-- > 0; element /= shape[axis]) {
    place += element % shape[axis] * steps[axis];
  }
  return place;
}

Shape broadcast_shape(const Shape& first, const Shape& second) {
  Shape shape = first.size() > second.size() ? first : second;
  const Shape& shorter = first.size() > second.size() ? second : first;
  for (std::size_t k = 1; k <= shorter.size(); ++k) {
    std::int64_t& extent = shape[shape.size() - k];
    const std::int64_t other = shorter[shorter.size() - k];
    if (extent == 1) extent = other;
    if (other != 1 && other != extent) {
      throw UnsupportedModel(
          fmt::format("the shapes {} and {} do not match", describe(first), describe(second)));
    }
  }
  return shape;
}

std::pair<Strides, Strides> broadcast(const Shape& first, const Shape& second) {
  const Shape shape = broadcast_shape(first, second);
  return {Strides::broadcasting(first, shape), Strides::broadcasting(second, shape)};
}

}  // namespace infimum::formats::onnx
