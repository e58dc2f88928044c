// The lines of an array along one of its axes.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace infimum::l1 {

struct Axis {
  std::size_t length;
  std::size_t stride;
};
using Axes = std::vector<Axis>;

/// For an array whose last axis runs fastest, with `width` numbers in each place.
template <class Lengths>
[[nodiscard]] Axes axes_of(const Lengths& shape, std::size_t width) {
  Axes axes(shape.size());
  for (std::size_t k = shape.size(); k-- > 0; width *= shape[k])
    axes[k] = {static_cast<std::size_t>(shape[k]), width};
  return axes;
}

/// The offsets at which the lines along axis `along` start, in increasing order.
[[nodiscard]] inline std::vector<std::size_t> line_starts(const Axes& axes, std::size_t along,
                                                          std::size_t width) {
  std::vector<std::size_t> starts(width);
  for (std::size_t k = 0; k < width; ++k) starts[k] = k;
  for (std::size_t k = axes.size(); k-- > 0;) {
    const std::size_t count = starts.size();
    for (std::size_t step = 1; k != along && step < axes[k].length; ++step) {
      for (std::size_t at = 0; at < count; ++at)
        starts.push_back(starts[at] + step * axes[k].stride);
    }
  }
  return starts;
}

/// Replaces each line by what transform(line, result) makes of it.
template <class Number, class Transform>
void transform_lines(std::span<Number> data, const Axes& axes, std::size_t along, std::size_t width,
                     const Transform& transform) {
  // Neighbouring lines go together, as a stride of a power of two would spoil the cache.
  constexpr std::size_t kLinesAtOnce = 8;
  const auto [length, stride] = axes[along];
  const std::vector<std::size_t> starts = line_starts(axes, along, width);
  std::vector<Number> in(kLinesAtOnce * length);
  std::vector<Number> out(in.size());
  for (std::size_t first = 0; first < starts.size(); first += kLinesAtOnce) {
    const auto own =
        std::span(starts).subspan(first, std::min(kLinesAtOnce, starts.size() - first));
    for (std::size_t i = 0; i < length; ++i) {
      for (std::size_t k = 0; k < own.size(); ++k) in[k * length + i] = data[own[k] + i * stride];
    }
    for (std::size_t k = 0; k < own.size(); ++k) {
      transform(std::span<const Number>(in).subspan(k * length, length),
                std::span(out).subspan(k * length, length));
    }
    for (std::size_t i = 0; i < length; ++i) {
      for (std::size_t k = 0; k < own.size(); ++k) data[own[k] + i * stride] = out[k * length + i];
    }
  }
}

}  // namespace infimum::l1
