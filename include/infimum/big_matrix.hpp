// Matrices of binary floating-point numbers with hundreds or thousands of bits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "infimum/sparse_matrix.hpp"

namespace infimum {

/// The number ±mantissa × 2^exponent. The mantissa is an integer, lowest word first.
struct BigNumber {
  bool negative = false;
  std::span<const std::uint64_t> mantissa;
  std::int64_t exponent = 0;
};

/// A dense matrix in one allocation. All entries have one precision, and all are finite.
/// Setters round to nearest. Bad arguments, an index among them, throw InputError.
class BigMatrix {
 public:
  static constexpr int kLeastPrecision = 64;
  static constexpr int kMostPrecision = 16384;
  /// Setters take magnitudes from 10^-this to 10^this, so that no product overflows.
  static constexpr std::int64_t kMostDecimalExponent = 100'000'000;

  BigMatrix() = default;
  /// All zeros. Memory is only touched as entries are written.
  BigMatrix(Index rows, Index cols, int precision);
  BigMatrix(const BigMatrix& other);
  BigMatrix(BigMatrix&& other) noexcept { swap(other); }
  BigMatrix& operator=(BigMatrix other) noexcept {
    swap(other);
    return *this;
  }
  ~BigMatrix() = default;

  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index cols() const { return cols_; }
  [[nodiscard]] int precision() const { return precision_; }

  void set(Index row, Index col, double value);
  void set(Index row, Index col, std::string_view decimal);
  void set(Index row, Index col, const BigNumber& value);

  /// The exact value, as a view into the matrix.
  [[nodiscard]] BigNumber at(Index row, Index col) const;
  /// Infinite or zero beyond the range of a double.
  [[nodiscard]] double to_double(Index row, Index col) const;
  /// A decimal that reads back as the same number at this precision.
  [[nodiscard]] std::string to_string(Index row, Index col) const;

  /// The storage, by rows. An entry is ⌈precision / 64⌉ words m, lowest first and with the top bit
  /// set, and then the word 2e + s. Its value is (−1)^s × 0.m × 2^e. Zero has only zero words.
  [[nodiscard]] std::uint64_t* words(Index row, Index col) {
    return words_.get() + offset(row, col);
  }
  [[nodiscard]] const std::uint64_t* words(Index row, Index col) const {
    return words_.get() + offset(row, col);
  }
  [[nodiscard]] static constexpr int words_per_entry(int precision) {
    return (precision + 63) / 64 + 1;
  }
  /// Throws InputError unless a matrix can have this precision.
  static void require_precision(int precision);
  /// What a matrix of this shape takes.
  [[nodiscard]] static double bytes(std::int64_t rows, std::int64_t cols, int precision);

  /// The same shape, precision and bits.
  [[nodiscard]] bool operator==(const BigMatrix& other) const;

 private:
  struct Release {
    void operator()(std::uint64_t* words) const;
  };

  [[nodiscard]] std::size_t offset(Index row, Index col) const {
    return (static_cast<std::size_t>(row) * cols_ + col) * words_per_entry(precision_);
  }
  void require_inside(Index row, Index col) const;
  void swap(BigMatrix& other) noexcept;

  Index rows_ = 0;
  Index cols_ = 0;
  int precision_ = kLeastPrecision;
  std::unique_ptr<std::uint64_t, Release> words_;
};

}  // namespace infimum
