#include "infimum/big_matrix.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdlib>
#include <new>
#include <numbers>
#include <utility>
#include <vector>

#include "bigfloat/number/decimal.hpp"
#include "bigfloat/number/entry.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace {

/// More than any machine has, and few enough to count in a size_t.
constexpr double kMostMatrixBytes = 0x1p60;

void require_magnitude(double decimal_exponent) {
  if (std::abs(decimal_exponent) <= BigMatrix::kMostDecimalExponent) return;
  throw InputError(fmt::format("a big float must lie between 1e-{0} and 1e{0} in magnitude",
                               BigMatrix::kMostDecimalExponent));
}

}  // namespace

BigMatrix::BigMatrix(Index rows, Index cols, int precision)
    : rows_(rows), cols_(cols), precision_(precision) {
  if (rows < 0 || cols < 0) {
    throw InputError(fmt::format("a matrix cannot have the shape {} x {}", rows, cols));
  }
  require_precision(precision);
  if (bytes(rows, cols, precision) > kMostMatrixBytes) throw std::bad_alloc();
  words_.reset(
      static_cast<std::uint64_t*>(std::calloc(offset(rows, 0) + 1, sizeof(std::uint64_t))));
  if (!words_) throw std::bad_alloc();
}

BigMatrix::BigMatrix(const BigMatrix& other)
    : BigMatrix(other.rows_, other.cols_, other.precision_) {
  std::copy_n(other.words_.get(), offset(rows_, 0), words_.get());
}

void BigMatrix::set(Index row, Index col, double value) {
  require_inside(row, col);
  if (!std::isfinite(value)) throw InputError(fmt::format("a big float cannot be {}", value));
  bigfloat::assign(words(row, col), precision_,
                   [value](mpfr_ptr entry) { mpfr_set_d(entry, value, MPFR_RNDN); });
}

void BigMatrix::set(Index row, Index col, std::string_view decimal) {
  require_inside(row, col);
  const auto parts = bigfloat::scan_decimal(decimal);
  if (!parts) throw InputError(fmt::format("'{:.40}' is not a decimal number", decimal));
  require_magnitude(static_cast<double>(parts->magnitude()));
  bigfloat::DecimalConverter(precision_).convert(*parts, words(row, col));
}

void BigMatrix::set(Index row, Index col, const BigNumber& value) {
  require_inside(row, col);
  // A copy, as the value may be a view of this very entry.
  std::vector<std::uint64_t> mantissa(value.mantissa.begin(), value.mantissa.end());
  while (!mantissa.empty() && mantissa.back() == 0) mantissa.pop_back();
  if (mantissa.empty()) {
    set(row, col, 0.0);
    return;
  }
  const auto bits = mpn_sizeinbase(mantissa.data(), static_cast<mp_size_t>(mantissa.size()), 2);
  const double power = static_cast<double>(value.exponent) + static_cast<double>(bits - 1);
  require_magnitude(std::trunc(power * std::numbers::ln2 / std::numbers::ln10));
  bigfloat::assign_rounded(words(row, col), precision_, {value.negative, mantissa, value.exponent});
}

BigNumber BigMatrix::at(Index row, Index col) const {
  require_inside(row, col);
  const bigfloat::Entry entry{words(row, col), bigfloat::limbs_for(precision_)};
  return {entry.is_negative(),
          {entry.mantissa, static_cast<std::size_t>(entry.limbs)},
          entry.exponent() - bigfloat::kLimbBits * entry.limbs};
}

double BigMatrix::to_double(Index row, Index col) const {
  require_inside(row, col);
  return mpfr_get_d(bigfloat::MpfrView(words(row, col), precision_).get(), MPFR_RNDN);
}

std::string BigMatrix::to_string(Index row, Index col) const {
  require_inside(row, col);
  return bigfloat::to_decimal(words(row, col), precision_);
}

void BigMatrix::require_precision(int precision) {
  if (precision < kLeastPrecision || precision > kMostPrecision) {
    throw InputError(fmt::format("the precision is {}, but must lie between {} and {} bits",
                                 precision, kLeastPrecision, kMostPrecision));
  }
}

double BigMatrix::bytes(std::int64_t rows, std::int64_t cols, int precision) {
  return static_cast<double>(rows) * static_cast<double>(cols) * words_per_entry(precision) *
         sizeof(std::uint64_t);
}

bool BigMatrix::operator==(const BigMatrix& other) const {
  return rows_ == other.rows_ && cols_ == other.cols_ && precision_ == other.precision_ &&
         std::equal(words(0, 0), words(rows_, 0), other.words(0, 0));
}

void BigMatrix::Release::operator()(std::uint64_t* words) const {
  std::free(words);
}

void BigMatrix::require_inside(Index row, Index col) const {
  if (row >= 0 && row < rows_ && col >= 0 && col < cols_) return;
  throw InputError(
      fmt::format("entry ({}, {}) is outside a matrix of {} x {}", row, col, rows_, cols_));
}

void BigMatrix::swap(BigMatrix& other) noexcept {
  std::swap(rows_, other.rows_);
  std::swap(cols_, other.cols_);
  std::swap(precision_, other.precision_);
  std::swap(words_, other.words_);
}

}  // namespace infimum
