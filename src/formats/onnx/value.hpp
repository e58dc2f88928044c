// Tensors with their types. A constant holds exactly what its type would, since shapes and indices
// are computed from it.
#pragma once

#include <memory>
#include <vector>

#include "formats/onnx/shapes.hpp"
#include "infimum/matrix.hpp"

namespace infimum::formats::onnx {

/// A tensor for one sample: a constant, or the elements of a step.
struct Value {
  Shape shape;
  DataType type = DataType::float64;
  int step = -1;
  std::shared_ptr<const std::vector<double>> constant;
  /// Beside `constant` for a type of integers, as a double has too few digits for int64.
  std::shared_ptr<const std::vector<std::int64_t>> integers;

  /// Rounds to a type of reals, and refuses what overflows it.
  [[nodiscard]] static Value of(Shape shape, std::vector<double> elements,
                                DataType type = DataType::float64);
  /// Wraps around to a type of integers.
  [[nodiscard]] static Value of_integers(Shape shape, std::vector<std::int64_t> elements,
                                         DataType type = DataType::int64);

  [[nodiscard]] std::int64_t size() const { return count_of(shape, 0, rank()); }
  [[nodiscard]] std::int64_t rank() const { return std::ssize(shape); }
  /// Refuses an element that is not a whole number.
  [[nodiscard]] std::int64_t integer_at(std::int64_t element) const;
};

/// How a file stores the type; floats of 16 bits go as uint16. Refuses one that we do not read.
Element storage_of(DataType type);
/// Booleans count, and so do the unsigned types that we read no constants of.
[[nodiscard]] bool is_integer(DataType type);

/// Refuses a number that is not whole, or so large that it may have been rounded.
[[nodiscard]] std::int64_t exact_integer(double number);
/// Modulo 2⁶⁴.
[[nodiscard]] std::int64_t wrapping_sum(std::int64_t first, std::int64_t second);
[[nodiscard]] std::int64_t wrapping_product(std::int64_t first, std::int64_t second);

}  // namespace infimum::formats::onnx
