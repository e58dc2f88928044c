#include "infimum/matrix.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "infimum/error.hpp"

namespace infimum {
namespace {

/// Calls visit with a zero of the element's type.
template <class Visit>
auto with_type(Element element, Visit&& visit) {
  switch (element) {
    case Element::float32:
      return visit(float{});
    case Element::int8:
      return visit(std::int8_t{});
    case Element::int16:
      return visit(std::int16_t{});
    case Element::int32:
      return visit(std::int32_t{});
    case Element::int64:
      return visit(std::int64_t{});
    case Element::uint8:
      return visit(std::uint8_t{});
    case Element::uint16:
      return visit(std::uint16_t{});
    case Element::uint32:
      return visit(std::uint32_t{});
    case Element::uint64:
      return visit(std::uint64_t{});
    default:
      return visit(double{});
  }
}

template <class Number, bool kSwapped>
void convert(const std::byte* source, std::span<double> out) {
  for (std::size_t k = 0; k < out.size(); ++k) {
    std::array<std::byte, sizeof(Number)> bytes;
    std::memcpy(bytes.data(), source + k * sizeof(Number), sizeof(Number));
    if (kSwapped) std::reverse(bytes.begin(), bytes.end());
    out[k] = static_cast<double>(std::bit_cast<Number>(bytes));
  }
}

}  // namespace

std::size_t size_of(Element element) {
  return with_type(element, [](auto zero) { return sizeof(zero); });
}

DenseArray DenseArray::of(std::vector<double> values, Index rows, Index cols, Layout layout) {
  if (rows < 0 || cols < 0 || std::ssize(values) != std::int64_t{rows} * cols) {
    throw InputError(std::to_string(values.size()) + " numbers do not fill " +
                     std::to_string(rows) + " rows of " + std::to_string(cols));
  }
  const auto owned = std::make_shared<const std::vector<double>>(std::move(values));
  return {.data = owned->data(), .rows = rows, .cols = cols, .layout = layout, .owner = owned};
}

void DenseArray::read(std::size_t offset, std::span<double> out) const {
  with_type(element, [&]<class Number>(Number) {
    const std::byte* source = static_cast<const std::byte*>(data) + offset * sizeof(Number);
    swapped_bytes ? convert<Number, true>(source, out) : convert<Number, false>(source, out);
  });
}

std::vector<double> DenseArray::column(Index col) const {
  std::vector<double> values(rows);
  if (layout == Layout::by_columns) {
    read(values.size() * col, values);
  } else {
    for (std::size_t i = 0; i < values.size(); ++i) read(i * cols + col, {&values[i], 1});
  }
  return values;
}

Index rows_of(const Matrix& matrix) {
  if (const auto* dense = std::get_if<DenseArray>(&matrix)) return dense->rows;
  if (const auto* sparse = std::get_if<1>(&matrix)) return (*sparse)->rows;
  return std::get<2>(matrix)->rows();
}

Index cols_of(const Matrix& matrix) {
  if (const auto* dense = std::get_if<DenseArray>(&matrix)) return dense->cols;
  if (const auto* sparse = std::get_if<1>(&matrix)) return (*sparse)->cols;
  return std::get<2>(matrix)->cols();
}

}  // namespace infimum
