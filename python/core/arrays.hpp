// NumPy's and SciPy's arrays, to and from ours.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <span>
#include <vector>

#include "infimum/matrix.hpp"

namespace infimum::python {

namespace nb = nanobind;

template <class Value>
using Vector = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class Value>
[[nodiscard]] std::span<const Value> span_of(const Vector<Value>& vector) {
  return {vector.data(), vector.size()};
}

/// None gives an empty vector.
template <class Value>
[[nodiscard]] std::vector<Value> copy_of(nb::handle array) {
  if (array.is_none()) return {};
  const auto values = nb::cast<Vector<Value>>(array);
  return {values.data(), values.data() + values.size()};
}

/// A NumPy array that takes the values over.
template <class Value>
[[nodiscard]] nb::object array_of(std::vector<Value> values) {
  auto* kept = new std::vector<Value>(std::move(values));
  const nb::capsule owner(kept,
                          [](void* own) noexcept { delete static_cast<std::vector<Value>*>(own); });
  return nb::ndarray<nb::numpy, Value, nb::ndim<1>>(kept->data(), {kept->size()}, owner).cast();
}

/// From what _arrays.as_matrix returns. A dense array is used in place, and must outlive the
/// result.
[[nodiscard]] Matrix matrix_of(nb::handle packed);
[[nodiscard]] SparseMatrix sparse_matrix_of(nb::handle packed);
/// ((values, rows, starts), shape), as scipy.sparse.csc_array takes them.
[[nodiscard]] nb::tuple unpacked(SparseMatrix matrix);

}  // namespace infimum::python
