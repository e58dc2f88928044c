#include <numeric>

#include "base/option_ranges.hpp"
#include "sim/predict/outputs.hpp"

namespace infimum {
namespace {

void apply_output_function(OutputFunction function, l1::Out y) {
  if (function == OutputFunction::sigmoid) {
    for (double& value : y) value = 1 / (1 + std::exp(-value));
  } else if (function == OutputFunction::tanh) {
    for (double& value : y) value = std::tanh(value);
  } else if (function == OutputFunction::softmax) {
    const double largest = std::ranges::max(y);
    for (double& value : y) value = std::exp(value - largest);
    const double sum = l1::norm_1(y);
    for (double& value : y) value /= sum;
  }
}

}  // namespace

Prediction predict(const ImplicitModel& model, const Matrix& inputs, const PredictOptions& options,
                   const Control& control) {
  require_options_in_range(options);
  const Monitor monitor(options, control);
  const sim::RowModel rows(model);
  if (const double norm = infinity_norm(model.a); norm >= 1 && !rows.is_triangular()) {
    throw InputError(fmt::format(
        "the model is not well posed: the infinity norm of A is {:.6g}, and must be below 1",
        norm));
  }
  Prediction prediction;
  try {
    const sim::Samples samples(inputs, "the inputs", [&] { monitor.halt_if_expired(); });
    samples.require_width(rows.inputs);
    std::vector<Index> all(samples.count());
    std::iota(all.begin(), all.end(), 0);
    sim::Outputs outputs = sim::outputs_of(rows, samples, all, options, monitor);
    for (const std::size_t sample : all) {
      const l1::Out y = l1::Out(outputs.values).subspan(sample * rows.outputs(), rows.outputs());
      if (!std::isfinite(l1::norm_1(y))) {
        throw InputError(fmt::format("row {} of the inputs makes the model overflow", sample + 1));
      }
      apply_output_function(model.output, y);
    }
    prediction.outputs = DenseArray::of(std::move(outputs.values), samples.count(), rows.outputs());
    prediction.iterations = outputs.sweeps;
  } catch (const Halt& halt) {
    prediction.status = halt.status;
  }
  prediction.seconds = monitor.seconds();
  return prediction;
}

}  // namespace infimum
