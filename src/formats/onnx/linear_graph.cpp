#include "formats/onnx/linear_graph.hpp"

#include <algorithm>

#include "base/memory.hpp"

namespace infimum::formats::onnx {
namespace {

/// An unrolled element, and each of its terms in the copies that lead to a model.
constexpr double kElementBytes = 112;
constexpr double kTermBytes = 36;

std::vector<double> folded_reals(std::int64_t size, const std::vector<Value>& sources,
                                 const Formula& formula) {
  std::vector<double> elements(size);
  double* sum = elements.data();
  const AddTerm add = [&](int source, std::int64_t element, double weight) {
    *sum += weight * (*sources[source].constant)[element];
  };
  for (std::int64_t k = 0; k < size; ++k, ++sum) formula(k, add);
  return elements;
}

std::vector<std::int64_t> folded_integers(std::int64_t size, const std::vector<Value>& sources,
                                          const Formula& formula) {
  std::vector<std::int64_t> elements(size);
  std::int64_t* sum = elements.data();
  const AddTerm add = [&](int source, std::int64_t element, double weight) {
    const std::int64_t entry = sources[source].integer_at(element);
    *sum = wrapping_sum(*sum, wrapping_product(exact_integer(weight), entry));
  };
  for (std::int64_t k = 0; k < size; ++k, ++sum) formula(k, add);
  return elements;
}

}  // namespace

LinearGraph::LinearGraph(const Shape& input)
    : bytes_left_(static_cast<double>(available_memory())) {
  steps_.push_back({.size = count_of(input)});
  reserve(kElementBytes * static_cast<double>(steps_[0].size));
}

Value LinearGraph::linear(Shape shape, std::vector<Value> sources, std::int64_t terms,
                          Formula formula) {
  const std::int64_t size = count_of(shape);
  const DataType type = sources.front().type;
  if (std::ranges::all_of(sources, [](const Value& source) { return source.step < 0; })) {
    reserve(2.0 * sizeof(double) * static_cast<double>(size) * static_cast<double>(terms));
    if (is_integer(type))
      return Value::of_integers(std::move(shape), folded_integers(size, sources, formula), type);
    return Value::of(std::move(shape), folded_reals(size, sources, formula), type);
  }
  if (size == 0) throw UnsupportedModel("its result is empty");
  reserve(static_cast<double>(size) * (kElementBytes + kTermBytes * static_cast<double>(terms)));
  steps_.push_back({StepKind::linear, size, std::move(sources), std::move(formula)});
  return {std::move(shape), type, static_cast<int>(steps_.size()) - 1};
}

Value LinearGraph::activate(const Value& source, StepKind kind, std::vector<double> slopes) {
  if (source.step < 0) throw UnsupportedModel("it acts on a constant");
  reserve(kElementBytes * static_cast<double>(source.size()));
  steps_.push_back({kind, source.size(), {source}, {}, std::move(slopes)});
  return {source.shape, source.type, static_cast<int>(steps_.size()) - 1};
}

std::optional<Value> LinearGraph::argument_of(const Value& value, StepKind kind) const {
  if (value.step < 0 || steps_[value.step].kind != kind) return std::nullopt;
  return Value{value.shape, value.type, steps_[value.step].sources[0].step};
}

Value LinearGraph::weighted_sum(double p, const Value& first, double q, const Value& second) {
  const auto places = broadcast(first.shape, second.shape);
  return linear(places.first.shape, {first, second}, 2, [=](std::int64_t k, const AddTerm& add) {
    add(0, places.first(k), p);
    add(1, places.second(k), q);
  });
}

Value LinearGraph::pick(const Value& source, const Strides& strides) {
  return linear(strides.shape, {source}, 1,
                [strides](std::int64_t k, const AddTerm& add) { add(0, strides(k), 1); });
}

void LinearGraph::reserve(double bytes) {
  bytes_left_ -= bytes;
  if (bytes_left_ < 0) {
    throw UnsupportedModel(
        "the network is too large for memory, once its connections are written out");
  }
}

}  // namespace infimum::formats::onnx
