// Work on each entry of a matrix. The first argument changes; all have one shape and precision.
#pragma once

#include "bigfloat/dense/view.hpp"

namespace infimum::bigfloat {

/// Sets the entry at `words` to function(its value, operand).
template <class Function>
void update(Limb* words, int precision, Function function, mpfr_srcptr operand) {
  MpfrView value(words, precision);
  function(value.in_place(), value.get(), operand, MPFR_RNDN);
  store_sign_and_exponent(value.get(), words);
}

void copy(const View& a, const View& source);
[[nodiscard]] BigMatrix copy_of(const View& source);
[[nodiscard]] BigMatrix rounded(const View& source, int precision);
void add(const View& a, const View& b);
void subtract(const View& a, const View& b);
void negate(const View& a);
void halve(const View& a);
void scale(const View& a, const Real& factor);
/// a += factor × b.
void add_scaled(const View& a, const Real& factor, const View& b);
void add_to_diagonal(const View& a, const Real& value);
/// Copies the lower triangle over the upper one.
void mirror_lower(const View& a);
/// a = (a + aᵀ) / 2.
void symmetrise(const View& a);

[[nodiscard]] Real largest_magnitude(const View& a);
[[nodiscard]] Real trace(const View& a);

}  // namespace infimum::bigfloat
