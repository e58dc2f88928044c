// The matrices of sparse recovery: dense, sparse, or known only by their products.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum {

enum class Element { float64, float32, int8, int16, int32, int64, uint8, uint16, uint32, uint64 };
enum class Layout { by_rows, by_columns };

[[nodiscard]] std::size_t size_of(Element element);

/// Numbers that lie side by side in memory, or in a mapped file. They need not be aligned.
struct DenseArray {
  const void* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Layout layout = Layout::by_rows;
  Element element = Element::float64;
  bool swapped_bytes = false;
  /// The memory is a shared mapping of a file, so its pages may be dropped and read again.
  bool is_mapped = false;
  /// Keeps `data` alive. Without one, the caller must.
  std::shared_ptr<const void> owner;

  /// An array that owns `values`.
  [[nodiscard]] static DenseArray of(std::vector<double> values, Index rows, Index cols,
                                     Layout layout = Layout::by_rows);
  /// Converts `out.size()` numbers, from the one at `offset` in storage order.
  void read(std::size_t offset, std::span<double> out) const;
  [[nodiscard]] std::vector<double> column(Index col) const;
};

/// A matrix that is known only by its products. They are called from the solving thread.
class LinearOperator {
 public:
  virtual ~LinearOperator() = default;

  [[nodiscard]] virtual Index rows() const = 0;
  [[nodiscard]] virtual Index cols() const = 0;
  /// y = A x.
  virtual void apply(std::span<const double> x, std::span<double> y) const = 0;
  /// x = Aᵀ y.
  virtual void apply_transposed(std::span<const double> y, std::span<double> x) const = 0;
};

/// Copies share their numbers.
using Matrix = std::variant<DenseArray, std::shared_ptr<const SparseMatrix>,
                            std::shared_ptr<const LinearOperator>>;

[[nodiscard]] Index rows_of(const Matrix& matrix);
[[nodiscard]] Index cols_of(const Matrix& matrix);

}  // namespace infimum
