#pragma once

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// An operator cannot be split by rows, so every rank applies all of it.
class OperatorDesign final : public GivenDesign {
 public:
  /// Throws InputError if its two products are not those of one matrix.
  OperatorDesign(std::shared_ptr<const LinearOperator> given, const L1Context& context);

  [[nodiscard]] Vector multiply(In x) const override;
  [[nodiscard]] Vector multiply_transposed(In y) const override;
  void read_columns(std::span<const Index> columns, const linalg::DenseView& out) const override;
  [[nodiscard]] double work() const override;
  [[nodiscard]] LineNorms line_norms(In centres) const override;
  [[nodiscard]] bool has_quick_norms() const override;
  [[nodiscard]] bool is_single_precision() const override { return is_single_precision_; }

 private:
  std::shared_ptr<const LinearOperator> operator_;
  bool is_single_precision_ = false;
};

}  // namespace infimum::l1
