#include "sdp/magnitudes.hpp"

#include <fmt/core.h>

#include <cmath>

#include "infimum/error.hpp"
#include "infimum/pmp.hpp"

namespace infimum::sdp {

using bigfloat::Real;

bool is_within(const Real& number, std::int64_t decimal_exponent) {
  constexpr double kBitsPerDigit = 3.322;
  return mpfr_regular_p(number.get()) &&
         std::abs(static_cast<double>(mpfr_get_exp(number.get()))) <=
             kBitsPerDigit * static_cast<double>(decimal_exponent + 1);
}

Real parse_real(const std::string& decimal, int precision) {
  Real number = Real::parse(decimal, precision);
  if (number == 0.0 || is_within(number, PolynomialMatrix::kMostExponent)) return number;
  throw InputError(fmt::format("'{0:.40}' is not between 1e-{1} and 1e{1} in magnitude", decimal,
                               PolynomialMatrix::kMostExponent));
}

}  // namespace infimum::sdp
