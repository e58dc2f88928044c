#pragma once

#include <span>

#include "formats/onnx/graph.hpp"

namespace infimum::formats::onnx {

using Attributes = decltype(Node::attributes);

[[nodiscard]] inline Attribute integer_attribute(std::int64_t value) {
  return {.integers = {value}};
}

/// Adds nodes and constants to a graph, and returns the names that it gives their results.
class GraphBuilder {
 public:
  /// `reals` is float32 or float64.
  explicit GraphBuilder(DataType reals) : reals_(reals) {}

  [[nodiscard]] std::string new_name(std::string_view stem);
  std::string node(std::string type, std::vector<std::string> inputs, Attributes attributes = {});
  std::string cast(const std::string& source, DataType type);

  /// Throws InputError unless a file has room for this many more reals.
  void require_room(double count) const;
  /// These two throw InputError for a number that is beyond the type's range.
  [[nodiscard]] std::string reals(Shape shape, std::span<const double> values);
  /// The same tensor, stored as its nonzeros at these increasing places.
  [[nodiscard]] std::string sparse_reals(Shape shape, std::span<const double> values,
                                         std::span<const std::int64_t> places);
  [[nodiscard]] std::string integers(Shape shape, std::span<const std::int64_t> values);

  [[nodiscard]] Graph& graph() { return graph_; }
  [[nodiscard]] DataType real_type() const { return reals_; }
  [[nodiscard]] std::int64_t stored_reals() const { return stored_reals_; }

 private:
  [[nodiscard]] StoredTensor real_tensor(Shape shape, std::span<const double> values);
  [[nodiscard]] StoredTensor integer_tensor(Shape shape, std::span<const std::int64_t> values);

  Graph graph_;
  DataType reals_;
  std::int64_t names_ = 0;
  std::int64_t stored_reals_ = 0;
};

/// Throws the InputError for a network that no file can hold.
[[noreturn]] void refuse_as_too_large();

}  // namespace infimum::formats::onnx
