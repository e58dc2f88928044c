#include "formats/onnx/unroll.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "formats/io/limits.hpp"
#include "linalg/sparse/sparse_rows.hpp"

namespace infimum::formats::onnx {
namespace {

using linalg::SparseRow;
using Rows = std::vector<SparseRow>;

constexpr double kEntryBytes = sizeof(Index) + sizeof(double);

/// Sums sparse rows.
class RowSum {
 public:
  explicit RowSum(Index width) : values_(width), is_touched_(width) {}

  void add(Index feature, double value) {
    if (std::exchange(is_touched_[feature], 1) == 0) touched_.push_back(feature);
    values_[feature] += value;
  }
  void add(const SparseRow& row, double weight) {
    for (Index k = 0; k < row.size() && weight != 0; ++k) add(row.index[k], weight * row.value[k]);
  }
  /// Starts again from zero.
  [[nodiscard]] SparseRow take() {
    SparseRow row;
    for (const Index feature : touched_) {
      if (!std::isfinite(values_[feature]))
        throw UnsupportedModel("a weight comes out as NaN or infinite");
      if (values_[feature] != 0) row.add(feature, values_[feature]);
      values_[feature] = 0;
      is_touched_[feature] = 0;
    }
    touched_.clear();
    return row;
  }

 private:
  std::vector<double> values_;
  std::vector<char> is_touched_;
  std::vector<Index> touched_;
};

bool is_activation(const Step& step) {
  return step.kind != StepKind::input && step.kind != StepKind::linear;
}

OutputFunction output_function(StepKind kind) {
  if (kind == StepKind::softmax) return OutputFunction::softmax;
  if (kind == StepKind::log_softmax) return OutputFunction::log_softmax;
  if (kind == StepKind::argmax) return OutputFunction::argmax;
  if (kind == StepKind::sigmoid) return OutputFunction::sigmoid;
  return kind == StepKind::tanh ? OutputFunction::tanh : OutputFunction::identity;
}

/// The steps up to `last` that it depends on, in order.
std::vector<int> needed_steps(std::span<const Step> steps, int last) {
  std::vector<char> is_needed(last + 1);
  is_needed[0] = is_needed[last] = 1;
  std::vector<int> needed;
  for (int k = last; k >= 0; --k) {
    if (is_needed[k] == 0) continue;
    needed.push_back(k);
    for (const Value& source : steps[k].sources) is_needed[std::max(source.step, 0)] = 1;
  }
  std::ranges::reverse(needed);
  return needed;
}

/// The slope of all leaky ReLUs, if they have one from 0 to 1, and else 0: the states are then
/// plain ReLUs.
double common_slope(std::span<const Step* const> layers) {
  std::optional<double> slope;
  for (const Step* layer : layers) {
    if (layer->kind != StepKind::leaky_relu) continue;
    slope = slope.value_or(layer->slope(0));
    if (*slope < 0 || *slope > 1 || !layer->has_slope(*slope)) return 0;
  }
  return slope.value_or(0);
}

Activation activation_of(const Step& layer, double slope) {
  if (layer.kind == StepKind::sigmoid) return Activation::sigmoid;
  if (layer.kind == StepKind::tanh) return Activation::tanh;
  if (layer.kind == StepKind::leaky_relu)
    return slope > 0 ? Activation::leaky_relu : Activation::relu;
  const char* name = layer.kind == StepKind::softmax  ? "Softmax"
                     : layer.kind == StepKind::argmax ? "ArgMax"
                                                      : "LogSoftmax";
  throw UnsupportedModel(std::string(name) + " is supported at the end only");
}

/// A unit whose slope α is not the model's takes two states, as relu(z) − α relu(−z). The form
/// αz + (1 − α) relu(z) takes one, but passes the weights of z on to every later layer.
bool takes_two_states(const Step& layer, std::int64_t element, double model_slope) {
  return layer.kind == StepKind::leaky_relu && layer.slope(element) != model_slope;
}

/// Each element of a step as a row over the states, the inputs and the 1.
class Unroller {
 public:
  Unroller(LinearGraph& linear_graph, Index states, double slope)
      : linear_graph_(linear_graph),
        states_(states),
        one_(states + static_cast<Index>(linear_graph.steps()[0].size)),
        slope_(slope),
        sum_(one_ + 1),
        rows_(linear_graph.steps().size()) {}

  /// The rows of the states, and then those of the last of these steps.
  Rows run(std::span<const int> order) {
    std::vector<int> last_use(rows_.size());
    for (const int k : order) {
      for (const Value& source : linear_graph_.steps()[k].sources)
        last_use[std::max(source.step, 0)] = k;
    }
    for (const int k : order) {
      const Step& step = linear_graph_.steps()[k];
      for (Index element = 0; element < step.size; ++element) {
        add_element(step, element);
        rows_[k].push_back(sum_.take());
        linear_graph_.reserve(kEntryBytes * rows_[k].back().size());
      }
      for (const Value& source : step.sources) {
        if (source.step >= 0 && last_use[source.step] == k) rows_[source.step] = {};
      }
    }
    std::ranges::move(rows_[order.back()], std::back_inserter(model_rows_));
    return std::move(model_rows_);
  }

 private:
  void add_element(const Step& step, Index element) {
    if (step.kind == StepKind::input) {
      sum_.add(states_ + element, 1);
    } else if (step.kind == StepKind::linear) {
      step.formula(element, [&](int source, std::int64_t k, double weight) {
        const Value& value = step.sources[source];
        if (value.step >= 0) {
          sum_.add(rows_[value.step][k], weight);
        } else {
          sum_.add(one_, weight * (*value.constant)[k]);
        }
      });
    } else {
      const SparseRow& z = rows_[step.sources[0].step][element];
      sum_.add(static_cast<Index>(model_rows_.size()), 1);
      model_rows_.push_back(z);
      if (!takes_two_states(step, element, slope_)) return;
      linear_graph_.reserve(kEntryBytes * z.size());
      sum_.add(static_cast<Index>(model_rows_.size()), -step.slope(element));
      for (double& weight : model_rows_.emplace_back(z).value) weight = -weight;
    }
  }

  LinearGraph& linear_graph_;
  Index states_;
  Index one_;
  double slope_;
  RowSum sum_;
  std::vector<Rows> rows_;
  Rows model_rows_;
};

}  // namespace

Network unroll(LinearGraph& linear_graph, const Value& output, const NetworkFileOptions& options) {
  if (output.step < 0) throw UnsupportedModel("the output does not depend on the input");
  const std::vector<Step>& steps = linear_graph.steps();
  Network network;
  ImplicitModel& model = network.exact;
  model.output = output_function(steps[output.step].kind);
  const std::vector<int> order = needed_steps(steps, model.output == OutputFunction::identity
                                                         ? output.step
                                                         : steps[output.step].sources[0].step);

  std::vector<const Step*> layers;
  for (const int k : order) {
    if (is_activation(steps[k])) layers.push_back(&steps[k]);
  }
  model.negative_slope = common_slope(layers);
  for (const Step* layer : layers) {
    const Activation activation = activation_of(*layer, model.negative_slope);
    const bool is_alike = layer == layers.front() || activation == model.activation;
    model.activation = is_alike ? activation : Activation::mixed;
    auto size = static_cast<Index>(layer->size);
    for (std::int64_t k = 0; k < layer->size; ++k)
      size += takes_two_states(*layer, k, model.negative_slope) ? 1 : 0;
    network.layers.push_back(size);
    model.activations.insert(model.activations.end(), size, activation);
  }
  const std::int64_t states = std::ssize(model.activations);
  if (model.activation != Activation::mixed) model.activations.clear();
  if (options.on_width) options.on_width(states + steps[0].size);
  if (states > static_cast<std::int64_t>(kMaxCount))
    throw UnsupportedModel("the network has too many units");

  const auto n = static_cast<Index>(states);
  const auto width = static_cast<Index>(steps[0].size) + 1;
  const Rows rows = Unroller(linear_graph, n, model.negative_slope).run(order);
  model.a = linalg::matrix_of(std::span(rows).first(n), 0, n);
  model.b = linalg::matrix_of(std::span(rows).first(n), n, width);
  model.c = linalg::matrix_of(std::span(rows).subspan(n), 0, n);
  model.d = linalg::matrix_of(std::span(rows).subspan(n), n, width);
  return network;
}

}  // namespace infimum::formats::onnx
