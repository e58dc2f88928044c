#pragma once

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// Matrices of one shape that act on interleaved vectors. Entry j of a vector x with `in_width`
/// channels is x[j × in_width + channel], and the same holds for y = Ax with `out_width`.
class InterleavedDesign final : public GivenDesign {
 public:
  /// Channel `out` of y gains sign × the matrix × channel `in` of x. No two share both channels.
  struct Term {
    Index in;
    Index out;
    double sign;
  };
  struct Part {
    std::unique_ptr<GivenDesign> matrix;
    std::vector<Term> terms;
  };

  /// Throws InputError for an entry that is not finite.
  InterleavedDesign(std::vector<Part> parts, Index in_width, Index out_width);

  [[nodiscard]] Vector multiply(In x) const override { return product(x, false); }
  [[nodiscard]] Vector multiply_transposed(In y) const override { return product(y, true); }
  void read_columns(std::span<const Index> columns, const linalg::DenseView& out) const override;
  [[nodiscard]] double work() const override;
  /// It takes no centres.
  [[nodiscard]] LineNorms line_norms(In /*centres*/) const override { return norms_; }
  [[nodiscard]] bool has_quick_norms() const override;
  [[nodiscard]] bool is_single_precision() const override;

 private:
  [[nodiscard]] Vector product(In vector, bool is_transposed) const;

  std::vector<Part> parts_;
  Index in_width_;
  Index out_width_;
  LineNorms norms_;
};

}  // namespace infimum::l1
