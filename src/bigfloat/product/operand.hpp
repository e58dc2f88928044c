#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "bigfloat/number/entry.hpp"

namespace infimum::bigfloat {

/// This rank's rows of a factor A of AᵀB, wherever they are stored.
struct Operand {
  std::vector<const Limb*> rows;
  std::int64_t cols = 0;
  std::ptrdiff_t step = 0;  ///< Words from one column to the next.
  int limbs = 0;

  /// The blocks on top of each other. They must agree on columns and precision.
  [[nodiscard]] static Operand stacked(std::span<const BigMatrix> blocks, std::int64_t cols,
                                       int precision) {
    Operand operand{{}, cols, BigMatrix::words_per_entry(precision), limbs_for(precision)};
    for (const BigMatrix& block : blocks) {
      for (Index row = 0; row < block.rows(); ++row) operand.rows.push_back(block.words(row, 0));
    }
    return operand;
  }

  [[nodiscard]] static Operand transposed(const BigMatrix& matrix) {
    const std::ptrdiff_t words = BigMatrix::words_per_entry(matrix.precision());
    Operand operand{{}, matrix.rows(), words * matrix.cols(), limbs_for(matrix.precision())};
    for (Index col = 0; col < matrix.cols(); ++col) operand.rows.push_back(matrix.words(0, col));
    return operand;
  }

  [[nodiscard]] Entry at(std::int64_t row, std::int64_t col) const {
    return {rows[row] + col * step, limbs};
  }
};

/// The scale of a column of zeros.
inline constexpr std::int64_t kZeroScale = -(std::int64_t{1} << 40);

/// An operand and, for each column, an s with 0.497 × 2^s < its norm < 2^s over all ranks.
struct ScaledOperand : Operand {
  std::vector<std::int64_t> scales;
};

/// The product AᵀB over the rows of all ranks.
struct Factors {
  const ScaledOperand& left;
  const ScaledOperand& right;
  std::int64_t total_rows;
  int precision;

  [[nodiscard]] bool is_symmetric() const { return &left == &right; }
};

}  // namespace infimum::bigfloat
