#pragma once

#include <string>

#include "infimum/signal.hpp"

namespace infimum {

/// What a summary says about the matrix.
struct MatrixOutline {
  MatrixOutline(const Matrix& a);  // NOLINT(*-explicit-*)
  MatrixOutline(const SignalProblem& problem, bool is_nonnegative);

  /// x itself if it is one real signal, and otherwise the norms of its rows.
  [[nodiscard]] std::vector<double> sizes_of(std::span<const double> x) const;
  [[nodiscard]] std::vector<LassoResult> sizes_of(const std::vector<SignalLassoResult>& path) const;

  Index rows;
  Index cols;
  std::int64_t entries;
  std::string kind;
  Index signals = 1;
  Index width = 1;  ///< The real numbers in a row of x, which count as one nonzero.
};

}  // namespace infimum
