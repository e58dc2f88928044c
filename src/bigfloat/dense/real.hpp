#pragma once

#include <algorithm>
#include <compare>
#include <string>
#include <string_view>

#include "bigfloat/number/entry.hpp"

namespace infimum::bigfloat {

/// One big float, for work outside the inner loops. A result has the precision of its more precise
/// operand, and an assignment takes the precision along.
class Real {
 public:
  Real() : Real(0.0, kLimbBits) {}
  Real(double value, int precision) {
    mpfr_init2(value_, precision);
    mpfr_set_d(value_, value, MPFR_RNDN);
  }
  Real(mpfr_srcptr value, int precision) {
    mpfr_init2(value_, precision);
    mpfr_set(value_, value, MPFR_RNDN);
  }
  Real(const Real& other) : Real(other.get(), other.precision()) {}
  Real(Real&& other) noexcept : Real() { mpfr_swap(value_, other.value_); }
  Real& operator=(Real other) noexcept {
    mpfr_swap(value_, other.value_);
    return *this;
  }
  ~Real() { mpfr_clear(value_); }

  /// Throws InputError as BigMatrix::set does.
  [[nodiscard]] static Real parse(std::string_view decimal, int precision);

  [[nodiscard]] mpfr_srcptr get() const { return value_; }
  [[nodiscard]] mpfr_ptr get() { return value_; }
  [[nodiscard]] int precision() const { return static_cast<int>(mpfr_get_prec(value_)); }
  [[nodiscard]] Real rounded(int precision) const { return {value_, precision}; }
  [[nodiscard]] double to_double() const { return mpfr_get_d(value_, MPFR_RNDN); }
  /// As to_decimal.
  [[nodiscard]] std::string to_string() const;

 private:
  mpfr_t value_;
};

/// function(result, operands..., rounding) of MPFR, as a value.
template <class Function, class... Operands>
[[nodiscard]] Real computed(int precision, Function function, Operands... operands) {
  Real result(0.0, precision);
  function(result.get(), operands..., MPFR_RNDN);
  return result;
}

template <class Function>
[[nodiscard]] Real combined(Function function, const Real& a, const Real& b) {
  return computed(std::max(a.precision(), b.precision()), function, a.get(), b.get());
}

// clang-format off
inline Real operator+(const Real& a, const Real& b) { return combined(mpfr_add, a, b); }
inline Real operator-(const Real& a, const Real& b) { return combined(mpfr_sub, a, b); }
inline Real operator*(const Real& a, const Real& b) { return combined(mpfr_mul, a, b); }
inline Real operator/(const Real& a, const Real& b) { return combined(mpfr_div, a, b); }
inline Real pow(const Real& a, const Real& b) { return combined(mpfr_pow, a, b); }
inline Real operator+(const Real& a, double b) { return computed(a.precision(), mpfr_add_d, a.get(), b); }
inline Real operator-(const Real& a, double b) { return a + -b; }
inline Real operator-(double a, const Real& b) { return computed(b.precision(), mpfr_d_sub, a, b.get()); }
inline Real operator*(double a, const Real& b) { return computed(b.precision(), mpfr_mul_d, b.get(), a); }
inline Real operator/(const Real& a, double b) { return computed(a.precision(), mpfr_div_d, a.get(), b); }
inline Real operator/(double a, const Real& b) { return computed(b.precision(), mpfr_d_div, a, b.get()); }
inline Real operator-(const Real& a) { return computed(a.precision(), mpfr_neg, a.get()); }
inline Real abs(const Real& a) { return computed(a.precision(), mpfr_abs, a.get()); }
inline Real sqrt(const Real& a) { return computed(a.precision(), mpfr_sqrt, a.get()); }
inline Real exp(const Real& a) { return computed(a.precision(), mpfr_exp, a.get()); }
inline Real log(const Real& a) { return computed(a.precision(), mpfr_log, a.get()); }
inline Real atan2(const Real& y, const Real& x) { return combined(mpfr_atan2, y, x); }
inline Real ldexp(const Real& a, long power) { return computed(a.precision(), mpfr_mul_2si, a.get(), power); }
inline bool operator==(const Real& a, const Real& b) { return mpfr_equal_p(a.get(), b.get()) != 0; }
inline bool operator==(const Real& a, double b) { return mpfr_cmp_d(a.get(), b) == 0 && mpfr_nan_p(a.get()) == 0; }
// clang-format on

inline std::partial_ordering operator<=>(const Real& a, const Real& b) {
  if (mpfr_unordered_p(a.get(), b.get()) != 0) return std::partial_ordering::unordered;
  return mpfr_cmp(a.get(), b.get()) <=> 0;
}

inline std::partial_ordering operator<=>(const Real& a, double b) {
  if (mpfr_nan_p(a.get()) != 0) return std::partial_ordering::unordered;
  return mpfr_cmp_d(a.get(), b) <=> 0;
}

}  // namespace infimum::bigfloat
