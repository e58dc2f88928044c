// A network as steps that are each linear or an activation. Steps are recorded first and unrolled
// later, so that a network that is too large is refused before it takes memory.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "formats/onnx/value.hpp"

namespace infimum::formats::onnx {

/// Takes the terms of one element: weight × that element of that source.
using AddTerm = std::function<void(int source, std::int64_t element, double weight)>;
using Formula = std::function<void(std::int64_t element, const AddTerm& add)>;

enum class StepKind { input, linear, leaky_relu, sigmoid, tanh, softmax, log_softmax, argmax };

struct Step {
  StepKind kind = StepKind::input;
  std::int64_t size = 0;
  std::vector<Value> sources;
  Formula formula;
  /// Of a leaky ReLU: one for all elements, or one for each. A plain ReLU has a slope of 0.
  std::vector<double> slopes;

  [[nodiscard]] double slope(std::int64_t element) const {
    return slopes[slopes.size() > 1 ? element : 0];
  }
  [[nodiscard]] bool has_slope(double wanted) const {
    return std::ranges::count(slopes, wanted) == std::ssize(slopes);
  }
  [[nodiscard]] bool is_relu() const { return kind == StepKind::leaky_relu && has_slope(0); }
};

class LinearGraph {
 public:
  /// The input is step 0.
  explicit LinearGraph(const Shape& input);

  /// Each element has about `terms` terms. The result has the type of the first source, and is
  /// a constant if they all are.
  [[nodiscard]] Value linear(Shape shape, std::vector<Value> sources, std::int64_t terms,
                             Formula formula);
  [[nodiscard]] Value activate(const Value& source, StepKind kind,
                               std::vector<double> slopes = {0});
  /// What was activated, in the shape of `value`, if `value` is an activation of this kind.
  [[nodiscard]] std::optional<Value> argument_of(const Value& value, StepKind kind) const;
  /// p × first + q × second, with broadcasting.
  [[nodiscard]] Value weighted_sum(double p, const Value& first, double q, const Value& second);
  /// The elements of `source` that `strides` pick.
  [[nodiscard]] Value pick(const Value& source, const Strides& strides);

  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  /// Refuses the network once `bytes` and what came before exceed the free memory.
  void reserve(double bytes);

 private:
  std::vector<Step> steps_;
  double bytes_left_;
};

}  // namespace infimum::formats::onnx
