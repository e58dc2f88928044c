#pragma once

#include <cstddef>

#include "infimum/sparse_matrix.hpp"
#include "linalg/simd.hpp"

namespace infimum::l1 {

/// Rows are padded with zeros to a multiple of this, and all arrays start on a cache line.
inline constexpr std::size_t kRowMultiple = 16;

template <class Real>
struct RowPass {
  const Real* rows;
  Index count;
  std::size_t length;
  const Real* v;
  const Real* target;  ///< One for each row.
  Real* misfit;        ///< Gets row·v - target for each row.
  Real* sum;           ///< Gains Σ misfit × row.
};

/// Reads each row from memory once.
void run_row_pass(const RowPass<float>& pass, linalg::SimdLevel level = linalg::best_simd_level());
void run_row_pass(const RowPass<double>& pass, linalg::SimdLevel level = linalg::best_simd_level());

}  // namespace infimum::l1
