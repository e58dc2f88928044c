// Vectors and sums of fractions that avoid the greatest common divisor of two long numbers, which
// costs a hundred times their sum.
#pragma once

#include <cstdint>
#include <vector>

#include "base/rational.hpp"

namespace infimum::lp::exact {

[[nodiscard]] inline std::int64_t words(const Integer& value) {
  return static_cast<std::int64_t>(mpz_size(value.get_mpz_t()));
}

/// A fraction with a positive denominator, not reduced. Unlike a Rational, a zero takes no memory.
class Fraction {
 public:
  Fraction() = default;
  explicit Fraction(Integer numerator, const Integer& denominator = 1);
  explicit Fraction(const Rational& value) : Fraction(value.get_num(), value.get_den()) {}

  void add_product(const Integer& factor, const Fraction& term) {
    combine(mpz_addmul, factor, term);
  }
  void subtract_product(const Integer& factor, const Fraction& term) {
    combine(mpz_submul, factor, term);
  }
  void multiply(const Integer& factor) { numerator_ *= factor; }
  /// Also reduces the fraction.
  void divide(const Integer& divisor);
  void negate() { numerator_ = -numerator_; }

  [[nodiscard]] int sign() const { return sgn(numerator_); }
  [[nodiscard]] const Integer& numerator() const { return numerator_; }
  [[nodiscard]] const Integer& denominator() const;
  [[nodiscard]] std::int64_t size() const { return words(numerator_) + words(denominator_); }
  /// The fraction over `shared`, in lowest terms.
  [[nodiscard]] Rational over(const Integer& shared) const;
  /// The same to about 15 digits, and quickly.
  [[nodiscard]] double roughly_over(const Integer& shared) const;

 private:
  using Operation = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);
  void combine(Operation operation, const Integer& factor, const Fraction& term);

  Integer numerator_;
  Integer denominator_;  ///< 0 stands for 1.
};

/// The sign of left - right.
[[nodiscard]] int compare(const Fraction& left, const Fraction& right);

/// Entry k stands for entries[k] / shared. The solution of a linear system has one long
/// denominator, and short ones of its own for each entry.
struct FractionVector {
  std::vector<Fraction> entries;
  Integer shared = 1;

  [[nodiscard]] Rational at(std::size_t k) const { return entries[k].over(shared); }
  /// The sign of entry k - `other`.
  [[nodiscard]] int compare(std::size_t k, const Fraction& other) const;
  /// (Entry k - `other`) × shared.
  [[nodiscard]] Fraction excess(std::size_t k, const Fraction& other) const {
    Fraction difference = entries[k];
    difference.subtract_product(shared, other);
    return difference;
  }
};

/// Finds a shared denominator for long fractions.
[[nodiscard]] FractionVector with_shared_denominator(const std::vector<Rational>& values);

}  // namespace infimum::lp::exact
