// Convolution and pooling, in any number of dimensions.
#include <fmt/core.h>

#include <algorithm>

#include "formats/onnx/maximum.hpp"
#include "formats/onnx/op_context.hpp"

namespace infimum::formats::onnx {
namespace {

/// How a kernel slides over the axes after batch and channel.
class Window {
 public:
  Window(const OpContext& op, const Shape& input, Shape kernel) : kernel_(std::move(kernel)) {
    const std::size_t rank = kernel_.size();
    if (rank == 0 || input.size() != rank + 2) {
      throw UnsupportedModel(
          fmt::format("a kernel of {} does not fit {}", describe(kernel_), describe(input)));
    }
    input_.assign(input.begin() + 2, input.end());
    strides_ = op.integers("strides", Shape(rank, 1));
    dilations_ = op.integers("dilations", Shape(rank, 1));
    pads_ = op.integers("pads", Shape(2 * rank, 0));
    if (strides_.size() != rank || dilations_.size() != rank || pads_.size() != 2 * rank ||
        std::ranges::min(strides_) < 1 || std::ranges::min(dilations_) < 1 ||
        std::ranges::min(pads_) < 0 || count_of(kernel_) == 0) {
      throw UnsupportedModel("its kernel, strides, dilations or pads are not valid");
    }
    for (std::size_t axis = 0; axis < rank; ++axis) output_.push_back(extent_of(op, axis));
    count_of(output_);
  }

  [[nodiscard]] Shape result_shape(std::int64_t batch, std::int64_t channels) const {
    Shape shape{batch, channels};
    shape.insert(shape.end(), output_.begin(), output_.end());
    return shape;
  }
  [[nodiscard]] std::int64_t taps() const { return count_of(kernel_); }
  [[nodiscard]] std::int64_t input_size() const { return count_of(input_); }
  [[nodiscard]] std::int64_t output_size() const { return count_of(output_); }

  static constexpr std::int64_t kInPadding = -1;
  static constexpr std::int64_t kPastPadding = -2;

  /// The element of a channel under each tap, at one position of the kernel.
  [[nodiscard]] Shape elements_at(std::int64_t position) const {
    Shape elements(taps());
    for (std::int64_t tap = 0; tap < std::ssize(elements); ++tap) {
      std::int64_t element = 0;
      std::int64_t outside = 0;
      std::int64_t step = 1;
      for (std::int64_t axis = std::ssize(kernel_) - 1, p = position, t = tap; axis >= 0; --axis) {
        const std::int64_t place =
            p % output_[axis] * strides_[axis] + t % kernel_[axis] * dilations_[axis] - pads_[axis];
        if (place >= input_[axis] + pads_[kernel_.size() + axis]) outside = kPastPadding;
        if (place < 0 || place >= input_[axis]) outside = std::min(outside, kInPadding);
        if (outside == 0) element += place * step;
        step *= input_[axis];
        p /= output_[axis];
        t /= kernel_[axis];
      }
      elements[tap] = outside != 0 ? outside : element;
    }
    return elements;
  }

 private:
  /// Also sets the pads that auto_pad asks for.
  std::int64_t extent_of(const OpContext& op, std::size_t axis) {
    const std::int64_t reach = (kernel_[axis] - 1) * dilations_[axis] + 1;
    const std::int64_t stride = strides_[axis];
    std::int64_t& before = pads_[axis];
    std::int64_t& after = pads_[kernel_.size() + axis];
    const std::string mode = op.text("auto_pad", "NOTSET");
    if (mode == "SAME_UPPER" || mode == "SAME_LOWER") {
      const std::int64_t extent = (input_[axis] + stride - 1) / stride;
      const std::int64_t total =
          std::max<std::int64_t>((extent - 1) * stride + reach - input_[axis], 0);
      before = mode == "SAME_UPPER" ? total / 2 : total - total / 2;
      after = total - before;
      return extent;
    }
    if (mode == "VALID") {
      before = after = 0;
    } else if (mode != "NOTSET" && !mode.empty()) {
      throw UnsupportedModel("its auto_pad is not known");
    }
    const std::int64_t travel = input_[axis] + before + after - reach;
    const bool rounds_up = op.integer("ceil_mode", 0) != 0;
    if (travel < 0 && rounds_up && travel > -stride) return 1;
    if (travel < 0) throw UnsupportedModel("its kernel is larger than its input");
    const std::int64_t last = travel / stride;
    // ceil_mode adds a position that overhangs, unless it would start in the padding.
    const bool overhangs =
        rounds_up && travel % stride != 0 && (last + 1) * stride < input_[axis] + before;
    return last + (overhangs ? 2 : 1);
  }

  Shape kernel_, input_, output_, strides_, dilations_, pads_;
};

Value convolution(const OpContext& op) {
  const Value& x = op.operand(0);
  const Value& w = op.constant(1);
  const std::int64_t groups = op.integer("group", 1);
  if (w.rank() < 3 || x.rank() != w.rank() || groups < 1 || w.size() == 0 ||
      x.shape[1] != w.shape[1] * groups || w.shape[0] % groups != 0) {
    throw UnsupportedModel(fmt::format("its weights {} do not fit its input {}", describe(w.shape),
                                       describe(x.shape)));
  }
  const std::int64_t filters = w.shape[0];
  const std::int64_t depth = w.shape[1];
  const Value bias =
      op.has(2) ? op.constant(2) : Value::of({filters}, std::vector<double>(filters));
  if (bias.size() != filters) throw UnsupportedModel("it needs a bias for each filter");
  const Window window(op, x.shape, {w.shape.begin() + 2, w.shape.end()});
  const auto formula = [=](std::int64_t k, const AddTerm& add) {
    const std::int64_t plane = k / window.output_size();
    const std::int64_t filter = plane % filters;
    const std::int64_t first_channel =
        (plane / filters * groups + filter / (filters / groups)) * depth;
    const Shape elements = window.elements_at(k % window.output_size());
    const double* weight = w.constant->data() + filter * depth * window.taps();
    for (std::int64_t channel = first_channel; channel < first_channel + depth; ++channel) {
      const std::int64_t origin = channel * window.input_size();
      for (const std::int64_t element : elements) {
        if (element >= 0) add(0, origin + element, *weight);
        ++weight;
      }
    }
    add(1, filter, 1);
  };
  return op.linear_graph.linear(window.result_shape(x.shape[0], filters), {x, bias},
                                depth * window.taps(), formula);
}

Value average_pool(const OpContext& op) {
  const Value& x = op.operand(0);
  const Window window(op, x.shape, op.integers("kernel_shape"));
  const std::int64_t least_counted =
      op.integer("count_include_pad", 0) != 0 ? Window::kInPadding : 0;
  const auto formula = [=](std::int64_t k, const AddTerm& add) {
    const Shape elements = window.elements_at(k % window.output_size());
    const auto count = std::ranges::count_if(elements, [&](auto e) { return e >= least_counted; });
    const std::int64_t origin = k / window.output_size() * window.input_size();
    for (const std::int64_t element : elements) {
      if (element >= 0) add(0, origin + element, 1 / static_cast<double>(count));
    }
  };
  return op.linear_graph.linear(window.result_shape(x.shape[0], x.shape[1]), {x}, window.taps(),
                                formula);
}

Value max_pool(const OpContext& op) {
  const Value& x = op.operand(0);
  const Window window(op, x.shape, op.integers("kernel_shape"));
  const auto members = [&](std::int64_t k) {
    Shape elements = window.elements_at(k % window.output_size());
    std::erase_if(elements, [](std::int64_t element) { return element < 0; });
    for (std::int64_t& element : elements)
      element += k / window.output_size() * window.input_size();
    return elements;
  };
  return extreme_over(op.linear_graph, Extreme::greatest, x,
                      window.result_shape(x.shape[0], x.shape[1]), window.taps(), members);
}

}  // namespace

Operators window_operators() {
  return {{"Conv", convolution}, {"AveragePool", average_pool}, {"MaxPool", max_pool}};
}

}  // namespace infimum::formats::onnx
