#include "sdp/magnitudes.hpp"

#include <fmt/core.h>

#include <cmath>

#include "bigfloat/dense/view.hpp"
#include "infimum/error.hpp"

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

std::vector<Real> parse_all(const Decimals& decimals, int precision) {
  std::vector<Real> numbers;
  for (const std::string& decimal : decimals) numbers.push_back(parse_real(decimal, precision));
  return numbers;
}

BigMatrix parse_column(const Decimals& decimals, int precision) {
  BigMatrix column(static_cast<Index>(decimals.size()), 1, precision);
  for (Index i = 0; i < column.rows(); ++i)
    bigfloat::View(column).set(i, 0, parse_real(decimals[i], precision));
  return column;
}

Real parse_option(const OptionInfo& info, const std::string& decimal, int precision) {
  try {
    return parse_real(decimal, precision);
  } catch (const InputError& error) {
    throw InputError(fmt::format("option {}: {}", info.name, error.what()));
  }
}

}  // namespace infimum::sdp
