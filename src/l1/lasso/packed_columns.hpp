#pragma once

#include "l1/lasso/lasso_problem.hpp"
#include "linalg/dense/dense_kernels.hpp"

namespace infimum::l1 {

/// A copy of some columns of a problem, on rank 0, for many passes over one column at a time.
///
/// Projecting out the free columns' basis Q would fill a sparse column a. So it is kept as a and
/// Qᵀa, and a vector y of the rows likewise as an *image*: y, Qᵀy and a spare 0. The inner product
/// of the projections is then the difference of those of the two parts.
class PackedColumns {
 public:
  explicit PackedColumns(const LassoProblem& problem) : problem_(problem) {}

  /// Entries that these columns take.
  [[nodiscard]] double entries_of(std::span<const Index> columns) const;
  /// Replaces the columns, and puts the list in the order of their places. All ranks call it.
  void pack(std::vector<Index>& columns);

  [[nodiscard]] Index size() const { return static_cast<Index>(slices_.size()); }
  [[nodiscard]] Index length(Index place) const { return slices_[place].length; }
  [[nodiscard]] double square(Index place) const { return slices_[place].square; }
  [[nodiscard]] bool is_dense(Index place) const { return slices_[place].is_dense; }

  /// `projected` must be orthogonal to the free columns.
  [[nodiscard]] Vector image_of(In projected) const;
  [[nodiscard]] Vector projection_of(In image) const;
  [[nodiscard]] double inner(In image, In other) const;

  [[nodiscard]] double times(Index place, In image) const {
    const Slice& slice = slices_[place];
    const double* value = values_.data() + slice.first_value;
    if (slice.is_dense) return kernels_.dot(image.first(slice.length), value).total;
    const Index* row = rows_.data() + slice.first_row;
    std::array<double, kGroup> sums{};
    for (Index k = 0; k < slice.length; k += kGroup) {
      for (Index lane = 0; lane < kGroup; ++lane)
        sums[lane] += value[k + lane] * image[row[k + lane]];
    }
    for (Index k = 0; k < free_; ++k) sums[0] -= value[slice.length + k] * image[height_ + k];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  /// image += scale × column.
  void add_to(Out image, double scale, Index place) const {
    const Slice& slice = slices_[place];
    const double* value = values_.data() + slice.first_value;
    if (slice.is_dense) return kernels_.add_scaled(image.first(slice.length), scale, value);
    const Index* row = rows_.data() + slice.first_row;
    for (Index k = 0; k < slice.length; k += kGroup) {
      for (Index lane = 0; lane < kGroup; ++lane) image[row[k + lane]] += scale * value[k + lane];
    }
    for (Index k = 0; k < free_; ++k) image[height_ + k] += scale * value[slice.length + k];
  }

 private:
  /// Sparse columns are padded to whole groups of entries, and ordered by length, so that the
  /// processor foresees where each loop ends.
  static constexpr Index kGroup = 4;

  struct Slice {
    std::size_t first_value;
    std::size_t first_row;
    double square;
    Index length;
    bool is_dense;  ///< Then it is projected already.
  };

  void append_dense(In projected);
  void append_sparse(const SparseMatrix& a, Index j);

  const LassoProblem& problem_;
  const linalg::DenseKernels& kernels_ = linalg::dense_kernels();
  Index height_ = problem_.a().rows();
  Index free_ = static_cast<Index>(problem_.free_columns().basis().size());
  std::vector<Slice> slices_;
  AlignedVector<double> values_;
  AlignedVector<Index> rows_;
};

}  // namespace infimum::l1
