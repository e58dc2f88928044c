// Maxima and minima in ReLU states, by max(a, b) = a + relu(b − a).
#pragma once

#include "formats/onnx/linear_graph.hpp"

namespace infimum::formats::onnx {

/// As min(a, b) = −max(−a, −b), the value is the sign in both formulas.
enum class Extreme { least = -1, greatest = 1 };

/// Element by element, with broadcasting. One of the two may be a constant.
[[nodiscard]] Value extreme_of(LinearGraph& linear_graph, Extreme extreme, const Value& first,
                               const Value& second);

/// Element k of the result is the extreme of the elements members(k) of `source`, which number at
/// most `most`. They meet in a knockout, so n of them take n − 1 states in ⌈log₂ n⌉ layers.
[[nodiscard]] Value extreme_over(LinearGraph& linear_graph, Extreme extreme, const Value& source,
                                 const Shape& shape, std::int64_t most,
                                 const std::function<Shape(std::int64_t)>& members);

}  // namespace infimum::formats::onnx
