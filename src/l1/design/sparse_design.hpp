#pragma once

#include "l1/design/design.hpp"

namespace infimum::l1 {

class SparseDesign final : public GivenDesign {
 public:
  SparseDesign(std::shared_ptr<const SparseMatrix> matrix, const L1Context& context);

  [[nodiscard]] Vector multiply(In x) const override;
  [[nodiscard]] Vector multiply_transposed(In y) const override;
  void read_columns(std::span<const Index> columns, const linalg::DenseView& out) const override;
  [[nodiscard]] double work() const override { return work_; }
  [[nodiscard]] LineNorms line_norms(In centres) const override;
  [[nodiscard]] Vector column_squares(In centres, In scales) const override;
  void read_row_block(Range rows, const linalg::DenseView& out) const override;
  /// The entries in this rank's rows.
  [[nodiscard]] const SparseMatrix& own_entries() const { return *own_; }

 private:
  std::shared_ptr<const SparseMatrix> own_;
  double work_;
  bool is_sorted_;  ///< The rows rise within each column.
};

}  // namespace infimum::l1
