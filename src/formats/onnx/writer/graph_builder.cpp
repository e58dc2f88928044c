#include "formats/onnx/writer/graph_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "infimum/error.hpp"

namespace infimum::formats::onnx {
namespace {

template <class Stored, class Number>
std::string raw_bytes(std::span<const Number> values) {
  const std::vector<Stored> stored(values.begin(), values.end());
  return {reinterpret_cast<const char*>(stored.data()), stored.size() * sizeof(Stored)};
}

}  // namespace

void refuse_as_too_large() {
  throw InputError("the model is too large for an ONNX file, which holds at most 2 GiB");
}

std::string GraphBuilder::new_name(std::string_view stem) {
  return fmt::format("{}_{}", stem, ++names_);
}

std::string GraphBuilder::node(std::string type, std::vector<std::string> inputs,
                               Attributes attributes) {
  std::string output = new_name(type);
  graph_.nodes.push_back({std::move(type), {}, std::move(inputs), {output}, std::move(attributes)});
  return output;
}

std::string GraphBuilder::cast(const std::string& source, DataType type) {
  return node("Cast", {source}, {{"to", integer_attribute(static_cast<int>(type))}});
}

void GraphBuilder::require_room(double count) const {
  const double bytes = reals_ == DataType::float32 ? sizeof(float) : sizeof(double);
  if ((static_cast<double>(stored_reals_) + count) * bytes > std::numeric_limits<int>::max())
    refuse_as_too_large();
}

std::string GraphBuilder::reals(Shape shape, std::span<const double> values) {
  return graph_.initializers.emplace_back(real_tensor(std::move(shape), values)).name;
}

std::string GraphBuilder::sparse_reals(Shape shape, std::span<const double> values,
                                       std::span<const std::int64_t> places) {
  const Shape count{std::ssize(values)};
  graph_.sparse_initializers.push_back(
      {std::move(shape), real_tensor(count, values), integer_tensor(count, places)});
  return graph_.sparse_initializers.back().values.name;
}

std::string GraphBuilder::integers(Shape shape, std::span<const std::int64_t> values) {
  return graph_.initializers.emplace_back(integer_tensor(std::move(shape), values)).name;
}

StoredTensor GraphBuilder::real_tensor(Shape shape, std::span<const double> values) {
  const bool is_single = reals_ == DataType::float32;
  const double most =
      is_single ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max();
  if (std::ranges::any_of(values, [most](double value) { return std::abs(value) > most; })) {
    throw InputError(fmt::format("the model has a weight that is too large for {} precision",
                                 is_single ? "single" : "double"));
  }
  stored_reals_ += std::ssize(values);
  return {new_name("weights"), reals_, std::move(shape),
          is_single ? raw_bytes<float>(values) : raw_bytes<double>(values)};
}

StoredTensor GraphBuilder::integer_tensor(Shape shape, std::span<const std::int64_t> values) {
  return {new_name("indices"), DataType::int64, std::move(shape), raw_bytes<std::int64_t>(values)};
}

}  // namespace infimum::formats::onnx
