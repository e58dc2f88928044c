#include "arrays.hpp"

#include <limits>

#include "infimum/error.hpp"

namespace infimum::python {
namespace {

constexpr std::size_t kMostCount = std::numeric_limits<Index>::max();

/// (rows, columns, product, transposed product).
class CallbackOperator final : public LinearOperator {
 public:
  explicit CallbackOperator(nb::handle packed)
      : packed_(packed), rows_(nb::cast<Index>(packed[0])), cols_(nb::cast<Index>(packed[1])) {}

  [[nodiscard]] Index rows() const override { return rows_; }
  [[nodiscard]] Index cols() const override { return cols_; }
  void apply(std::span<const double> x, std::span<double> y) const override { call(2, x, y); }
  void apply_transposed(std::span<const double> y, std::span<double> x) const override {
    call(3, y, x);
  }

 private:
  void call(int member, std::span<const double> in, std::span<double> out) const {
    const nb::gil_scoped_acquire lock;
    const auto result =
        nb::cast<Vector<double>>(packed_[member](array_of<double>({in.begin(), in.end()})));
    if (result.size() != out.size())
      throw InputError("the operator's product has the wrong length");
    std::ranges::copy(span_of(result), out.begin());
  }

  nb::handle packed_;
  Index rows_;
  Index cols_;
};

DenseArray dense_of(nb::handle packed) {
  const auto array = nb::cast<nb::ndarray<nb::ro, nb::ndim<2>, nb::device::cpu>>(packed, false);
  const bool is_single = array.dtype() == nb::dtype<float>();
  const auto is_packed = [&array](int outer, int inner) {
    const auto length = static_cast<std::int64_t>(array.shape(inner));
    return (length < 2 || array.stride(inner) == 1) &&
           (array.shape(outer) < 2 || array.stride(outer) == length);
  };
  const bool is_by_rows = array.size() == 0 || is_packed(0, 1);
  if (!(is_single || array.dtype() == nb::dtype<double>()) || !(is_by_rows || is_packed(1, 0)))
    throw InputError("a dense matrix must hold floats, side by side");
  if (std::max(array.shape(0), array.shape(1)) > kMostCount)
    throw InputError("a matrix has too many rows or columns");
  return {array.data(), static_cast<Index>(array.shape(0)), static_cast<Index>(array.shape(1)),
          is_by_rows ? Layout::by_rows : Layout::by_columns,
          is_single ? Element::float32 : Element::float64};
}

template <class Value>
std::vector<Value> vector_of(nb::handle array) {
  const auto vector = nb::cast<Vector<Value>>(array);
  return {vector.data(), vector.data() + vector.size()};
}

/// (is by rows, lines, their length, starts, indices, values).
SparseMatrix compressed_of(nb::handle packed) {
  SparseMatrix lines{nb::cast<Index>(packed[2]), nb::cast<Index>(packed[1]),
                     vector_of<Index>(packed[3]), vector_of<Index>(packed[4]),
                     vector_of<double>(packed[5])};
  if (!has_valid_indices(lines)) throw InputError("a sparse matrix has indices that do not fit it");
  return nb::cast<bool>(packed[0]) ? transpose(lines) : std::move(lines);
}

template <class Value>
SparseMatrix nonzeros_of(const DenseArray& dense) {
  const auto* values = static_cast<const Value*>(dense.data);
  const bool is_by_rows = dense.layout == Layout::by_rows;
  const std::size_t row_step = is_by_rows ? dense.cols : 1;
  const std::size_t col_step = is_by_rows ? 1 : dense.rows;
  const std::size_t size = static_cast<std::size_t>(dense.rows) * dense.cols;
  const std::size_t count = size - std::count(values, values + size, Value{0});
  if (count > kMostCount) throw InputError("a matrix has too many nonzeros");
  SparseMatrix sparse{dense.rows, dense.cols};
  sparse.index.reserve(count);
  sparse.value.reserve(count);
  for (Index j = 0; j < dense.cols; ++j) {
    for (Index i = 0; i < dense.rows; ++i) {
      const Value value = values[i * row_step + j * col_step];
      if (value == 0) continue;
      sparse.index.push_back(i);
      sparse.value.push_back(value);
    }
    sparse.start.push_back(static_cast<Index>(sparse.index.size()));
  }
  return sparse;
}

constexpr std::size_t kOperatorFields = 4;

}  // namespace

Matrix matrix_of(nb::handle packed) {
  if (!nb::isinstance<nb::tuple>(packed)) return dense_of(packed);
  if (nb::len(packed) == kOperatorFields) return std::make_shared<const CallbackOperator>(packed);
  return std::make_shared<const SparseMatrix>(compressed_of(packed));
}

SparseMatrix sparse_matrix_of(nb::handle packed) {
  if (nb::isinstance<nb::tuple>(packed)) {
    if (nb::len(packed) == kOperatorFields)
      throw InputError("a linear program needs a matrix, not an operator");
    return compressed_of(packed);
  }
  const DenseArray dense = dense_of(packed);
  return dense.element == Element::float32 ? nonzeros_of<float>(dense) : nonzeros_of<double>(dense);
}

nb::tuple unpacked(SparseMatrix matrix) {
  return nb::make_tuple(
      nb::make_tuple(array_of(std::move(matrix.value)), array_of(std::move(matrix.index)),
                     array_of(std::move(matrix.start))),
      nb::make_tuple(matrix.rows, matrix.cols));
}

}  // namespace infimum::python
