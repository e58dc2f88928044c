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
  } else if (function == OutputFunction::log_softmax) {
    const double largest = std::ranges::max(y);
    double sum = 0;
    for (const double value : y) sum += std::exp(value - largest);
    const double log_sum = std::log(sum);
    for (double& value : y) value = (value - largest) - log_sum;
  }
}

/// From Cx + Du, which has `width` numbers for each sample.
DenseArray final_outputs(l1::Vector values, Index width, OutputFunction function,
                         SimPrecision precision) {
  const auto count = static_cast<Index>(values.size() / width);
  for (Index sample = 0; sample < count; ++sample) {
    const l1::Out y = l1::Out(values).subspan(static_cast<std::size_t>(sample) * width, width);
    if (!std::isfinite(l1::norm_1(y))) {
      throw InputError(
          fmt::format("row {} of the inputs makes the model overflow{}", sample + 1,
                      precision == SimPrecision::float32 ? " in single precision" : ""));
    }
    apply_output_function(function, y);
    if (function == OutputFunction::argmax)
      values[sample] = static_cast<double>(std::ranges::max_element(y) - y.begin());
  }
  if (function != OutputFunction::argmax) return DenseArray::of(std::move(values), count, width);
  values.resize(count);
  return DenseArray::of(std::move(values), count, 1);
}

}  // namespace

struct Predictor::Plan {
  Index inputs;
  Index outputs;
  OutputFunction function;
  std::optional<sim::SlicedModel> sliced;  ///< For one sweep.
  std::optional<sim::RowModel> rows;       ///< Or else for the fixed-point iteration.
};

Predictor::Predictor(const ImplicitModel& model) {
  sim::RowModel rows(model);
  auto plan = std::make_shared<Plan>(Plan{model.inputs(), model.outputs(), model.output});
  if (require_well_posed(model).is_triangular) {
    plan->sliced.emplace(sim::LayeredModel(std::move(rows)));
  } else {
    plan->rows = std::move(rows);
  }
  plan_ = std::move(plan);
}

bool Predictor::sweeps_once() const {
  return plan_->sliced.has_value();
}

Prediction Predictor::predict(const Matrix& inputs, const PredictOptions& options,
                              const Control& control) const {
  require_options_in_range(options);
  const Monitor monitor(options, control);
  Prediction prediction;
  try {
    const sim::Samples samples(inputs, "the inputs", [&] { monitor.halt_if_expired(); });
    samples.require_width(plan_->inputs);
    sim::Outputs outputs;
    SimPrecision precision = options.precision;
    if (plan_->sliced) {
      outputs = sim::outputs_of(*plan_->sliced, samples, options, monitor);
    } else if (plan_->rows) {
      std::vector<Index> all(samples.count());
      std::iota(all.begin(), all.end(), 0);
      outputs = sim::outputs_of(*plan_->rows, samples, all, options, monitor);
      precision = SimPrecision::float64;
    }
    prediction.outputs =
        final_outputs(std::move(outputs.values), plan_->outputs, plan_->function, precision);
    prediction.iterations = outputs.sweeps;
  } catch (const Halt& halt) {
    prediction.status = halt.status;
  }
  prediction.seconds = monitor.seconds();
  return prediction;
}

Prediction predict(const ImplicitModel& model, const Matrix& inputs, const PredictOptions& options,
                   const Control& control) {
  const Stopwatch clock;
  Prediction prediction = Predictor(model).predict(inputs, options, control);
  prediction.seconds = clock.seconds();
  return prediction;
}

}  // namespace infimum
