// A network as steps that are each linear or an activation. Steps are recorded first and unrolled
// later, so that a network that is too large is refused before it takes memory.
#pragma once

#include <functional>
#include <vector>

#include "formats/onnx/value.hpp"

namespace infimum::formats::onnx {

/// Takes the terms of one element: weight × that element of that source.
using AddTerm = std::function<void(int source, std::int64_t element, double weight)>;
using Formula = std::function<void(std::int64_t element, const AddTerm& add)>;

enum class StepKind { input, linear, leaky_relu, sigmoid, tanh, softmax };

struct Step {
  StepKind kind = StepKind::input;
  std::int64_t size = 0;
  std::vector<Value> sources;
  Formula formula;
  double slope = 0;  ///< A ReLU is a leaky one with a slope of 0.
};

class LinearGraph {
 public:
  /// The input is step 0.
  explicit LinearGraph(const Shape& input);

  /// Each element has about `terms` terms. The result has the type of the first source, and is
  /// a constant if they all are.
  [[nodiscard]] Value linear(Shape shape, std::vector<Value> sources, std::int64_t terms,
                             Formula formula);
  [[nodiscard]] Value activate(const Value& source, StepKind kind, double slope = 0);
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
