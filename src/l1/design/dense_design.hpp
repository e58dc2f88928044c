#pragma once

#include <functional>

#include "l1/design/design.hpp"
#include "l1/design/mapped_prefetcher.hpp"

namespace infimum::l1 {

/// A dense array of any element type and layout. A mapped one streams if it is too large to stay.
class DenseDesign final : public GivenDesign {
 public:
  DenseDesign(const DenseArray& array, const L1Context& context);

  [[nodiscard]] Vector multiply(In x) const override;
  [[nodiscard]] Vector multiply_transposed(In y) const override;
  void read_columns(std::span<const Index> columns, const linalg::DenseView& out) const override;
  [[nodiscard]] double work() const override { return static_cast<double>(rows()) * cols(); }
  [[nodiscard]] LineNorms line_norms(In centres) const override;
  [[nodiscard]] Vector column_squares(In centres, In scales) const override;
  [[nodiscard]] Vector multiply_support(In x) const override;
  void read_row_block(Range rows, const linalg::DenseView& out) const override;
  [[nodiscard]] std::optional<linalg::DenseView> in_place() const override;

  /// Writes this rank's rows of a range of columns, each times its scale, `stride` apart.
  template <class Real>
  void read_rows(Range columns, In row_scale, Real* out, std::size_t stride) const;

 private:
  /// Each column of `lines` is part of one stored line: a row or a column of the matrix.
  using Visit = std::function<void(const linalg::DenseView& lines, Index first_line)>;

  [[nodiscard]] bool by_rows() const { return array_.layout == Layout::by_rows; }
  /// Visits this rank's rows of a range of columns, in double precision, block by block.
  void scan(Range columns, const Visit& visit) const { scan(own_rows(), columns, visit); }
  void scan(Range some_rows, Range columns, const Visit& visit) const;
  [[nodiscard]] bool is_direct() const;
  [[nodiscard]] Vector product(In vector, bool transposed) const;

  DenseArray array_;
  MappedPrefetcher prefetcher_;
};

}  // namespace infimum::l1
