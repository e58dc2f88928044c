#include "lp/exact/fractions.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace infimum::lp::exact {
namespace {

const Integer& one() {
  static const Integer kOne = 1;
  return kOne;
}

/// The sign of left - right × factor, for a positive factor.
int compare_scaled(const Fraction& left, const Fraction& right, const Integer& factor) {
  if (left.sign() != right.sign() || left.sign() == 0) {
    return std::clamp(left.sign() - right.sign(), -1, 1);
  }
  thread_local Integer first;
  thread_local Integer second;
  first = left.numerator() * right.denominator();
  second = right.numerator() * left.denominator();
  second *= factor;
  return std::clamp(cmp(first, second), -1, 1);
}

}  // namespace

Fraction::Fraction(Integer numerator, const Integer& denominator)
    : numerator_(std::move(numerator)) {
  if (denominator != 1 && numerator_ != 0) denominator_ = denominator;
}

const Integer& Fraction::denominator() const {
  return denominator_ == 0 ? one() : denominator_;
}

void Fraction::combine(Operation operation, const Integer& factor, const Fraction& term) {
  if (term.numerator_ == 0) return;
  if (numerator_ == 0) denominator_ = term.denominator_;
  if (denominator_ == term.denominator_) {
    operation(numerator_.get_mpz_t(), factor.get_mpz_t(), term.numerator_.get_mpz_t());
    return;
  }
  thread_local Integer common;
  thread_local Integer widened;
  mpz_lcm(common.get_mpz_t(), denominator().get_mpz_t(), term.denominator().get_mpz_t());
  if (common != denominator()) {
    mpz_divexact(widened.get_mpz_t(), common.get_mpz_t(), denominator().get_mpz_t());
    numerator_ *= widened;
    denominator_ = common;
  }
  mpz_divexact(widened.get_mpz_t(), common.get_mpz_t(), term.denominator().get_mpz_t());
  widened *= factor;
  operation(numerator_.get_mpz_t(), widened.get_mpz_t(), term.numerator_.get_mpz_t());
}

void Fraction::divide(const Integer& divisor) {
  if (numerator_ == 0) return;
  if (divisor < 0) negate();
  if (denominator_ == 0 && mpz_cmpabs_ui(divisor.get_mpz_t(), 1) == 0) return;
  denominator_ = denominator() * abs(divisor);
  const Integer common = gcd(numerator_, denominator_);
  mpz_divexact(numerator_.get_mpz_t(), numerator_.get_mpz_t(), common.get_mpz_t());
  mpz_divexact(denominator_.get_mpz_t(), denominator_.get_mpz_t(), common.get_mpz_t());
  if (denominator_ == 1) denominator_ = 0;
}

Rational Fraction::over(const Integer& shared) const {
  if (numerator_ == 0) return 0;
  Rational value(numerator_, denominator() * shared);
  value.canonicalize();
  return value;
}

double Fraction::roughly_over(const Integer& shared) const {
  constexpr long kBeyondDoubles = 4096;
  long above = 0;
  long below = 0;
  long common = 0;
  const double quotient = mpz_get_d_2exp(&above, numerator_.get_mpz_t()) /
                          mpz_get_d_2exp(&below, denominator().get_mpz_t()) /
                          mpz_get_d_2exp(&common, shared.get_mpz_t());
  const long exponent = std::clamp(above - below - common, -kBeyondDoubles, kBeyondDoubles);
  return std::ldexp(quotient, static_cast<int>(exponent));
}

int compare(const Fraction& left, const Fraction& right) {
  return compare_scaled(left, right, one());
}

int FractionVector::compare(std::size_t k, const Fraction& other) const {
  return compare_scaled(entries[k], other, shared);
}

FractionVector with_shared_denominator(const std::vector<Rational>& values) {
  constexpr std::int64_t kShortWords = 8;
  std::int64_t longest = 0;
  for (const Rational& value : values) longest = std::max(longest, words(value.get_den()));
  // Unrelated denominators are left out, as their product would lengthen every entry.
  FractionVector result;
  for (const Rational& value : values) {
    if (words(value.get_den()) <= kShortWords || words(result.shared) > 2 * longest) continue;
    if (mpz_divisible_p(result.shared.get_mpz_t(), value.get_den_mpz_t()) != 0) continue;
    result.shared = lcm(result.shared, value.get_den());
  }
  for (const Rational& value : values) {
    const Integer common = gcd(result.shared, value.get_den());
    result.entries.emplace_back(value.get_num() * (result.shared / common),
                                value.get_den() / common);
  }
  return result;
}

}  // namespace infimum::lp::exact
