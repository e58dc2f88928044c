// Seeded matrices, and their products in exact rational arithmetic.
#pragma once

#include <gmpxx.h>
#include <gtest/gtest.h>

#include <functional>
#include <random>
#include <vector>

#include "infimum/big_matrix.hpp"

namespace infimum::testing {

inline mpq_class exactly(const BigNumber& number) {
  mpz_class mantissa;
  mpz_import(mantissa.get_mpz_t(), number.mantissa.size(), -1, sizeof(std::uint64_t), 0, 0,
             number.mantissa.data());
  const mpq_class value(number.negative ? -mantissa : mantissa);
  if (number.exponent < 0) return value >> -number.exponent;
  return value << number.exponent;
}

using ExponentOf = std::function<std::int64_t(Index row, Index col)>;

/// Random signs and mantissas, below 2^exponent_of(row, col) in magnitude.
inline BigMatrix random_matrix(std::mt19937_64& random, Index rows, Index cols, int precision,
                               const ExponentOf& exponent_of = {}) {
  BigMatrix matrix(rows, cols, precision);
  std::vector<std::uint64_t> mantissa(BigMatrix::words_per_entry(precision));
  for (Index row = 0; row < rows; ++row) {
    for (Index col = 0; col < cols; ++col) {
      for (std::uint64_t& word : mantissa) word = random();
      const std::int64_t exponent = exponent_of ? exponent_of(row, col) : 0;
      matrix.set(row, col, {random() % 2 == 0, mantissa, exponent - 64 * std::ssize(mantissa)});
    }
  }
  return matrix;
}

inline BigMatrix rows_of(const BigMatrix& matrix, Index first, Index count) {
  BigMatrix part(count, matrix.cols(), matrix.precision());
  for (Index row = 0; row < count; ++row) {
    for (Index col = 0; col < matrix.cols(); ++col) part.set(row, col, matrix.at(first + row, col));
  }
  return part;
}

inline mpq_class dot(const BigMatrix& a, Index i, const BigMatrix& b, Index j) {
  mpq_class sum;
  for (Index row = 0; row < a.rows(); ++row) sum += exactly(a.at(row, i)) * exactly(b.at(row, j));
  return sum;
}

/// Each entry of `product`, or each at a multiple of `step`, is within 2^(4−p) ‖Aᵢ‖‖Bⱼ‖ of AᵀB.
inline void expect_within_bound(const BigMatrix& a, const BigMatrix& b, const BigMatrix& product,
                                Index step = 1) {
  ASSERT_EQ(product.rows(), a.cols());
  ASSERT_EQ(product.cols(), b.cols());
  for (Index i = 0; i < a.cols(); i += step) {
    for (Index j = 0; j < b.cols(); j += step) {
      const mpq_class error = (exactly(product.at(i, j)) - dot(a, i, b, j)) << (a.precision() - 4);
      ASSERT_TRUE(error * error <= dot(a, i, a, i) * dot(b, j, b, j))
          << "entry " << i << ", " << j << " at " << a.precision() << " bits";
    }
  }
}

}  // namespace infimum::testing
