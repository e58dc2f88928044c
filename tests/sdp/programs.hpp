// Programs whose optima are known.
#pragma once

#include <random>

#include "sdp/numbers.hpp"

namespace infimum::sdp {

inline PolynomialMatrix matrix_of(Index order, const std::vector<std::vector<double>>& rows) {
  PolynomialMatrix matrix{order, BigMatrix(static_cast<Index>(rows.size()),
                                           static_cast<Index>(rows.front().size()), 64)};
  for (Index i = 0; i < std::ssize(rows); ++i) {
    for (Index k = 0; k < std::ssize(rows[i]); ++k) matrix.coefficients.set(i, k, rows[i][k]);
  }
  return matrix;
}

/// Maximise −12y with 1 + x⁴ + y (12x² + x⁴) ≥ 0. The optimum is (√145 − 1) / 6.
inline PolynomialProgram quartic() {
  return {{"0", "-12"}, {}, {matrix_of(1, {{1, 0, 0, 0, 1}, {0, 0, 12, 0, 1}})}};
}

/// Maximise Σ yⱼ with R diag((x − 1)² + j, (x − 3)² + j + 2) Rᵀ ⪰ yⱼ RRᵀ for each block j, where R
/// is a random integer matrix. The optimum is 0 + 1 + … + (blocks − 1). Every third block is padded
/// to a higher degree, which makes it dearer.
inline PolynomialProgram lowest_eigenvalues(Index blocks) {
  std::mt19937 random(5);
  PolynomialProgram program{Decimals(blocks + 1, "1")};
  program.objective[0] = "0";
  for (Index j = 0; j < blocks; ++j) {
    const auto draw = [&random] { return static_cast<double>(1 + random() % 5); };
    const double r[2][2] = {{draw(), draw()}, {-draw(), draw()}};
    std::vector<std::vector<double>> rows;
    for_each_pair(2, [&](Index row, Index col) {
      const double a = r[row][0] * r[col][0];
      const double b = r[row][1] * r[col][1];
      std::vector<double> own{a * (1 + j) + b * (11 + j), -2 * a - 6 * b, a + b};
      // Times 1 + x³, which is positive.
      if (j % 3 == 0) own = {own[0], own[1], own[2], own[0], own[1], own[2]};
      rows.push_back(own);
      for (Index i = 0; i < blocks; ++i) {
        rows.emplace_back(own.size());
        for (std::size_t k = 0; i == j && k < own.size(); k += 3) rows.back()[k] = -a - b;
      }
    });
    program.matrices.push_back(matrix_of(2, rows));
  }
  return program;
}

inline SdpOptions quick_options() {
  SdpOptions options;
  options.threads = 1;
  options.initial_primal_scale = options.initial_dual_scale = "1e3";
  return options;
}

inline double distance(const std::string& decimal, const Real& exact) {
  return abs(Real::parse(decimal, 1024) - exact).to_double();
}

}  // namespace infimum::sdp
