#pragma once

#include <fmt/core.h>

#include "bigfloat/number/decimal.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/text.hpp"
#include "infimum/pmp.hpp"

namespace infimum::formats {

/// A number of a program, with blanks around it or not. Calls place.fail(cause), which must throw,
/// unless it is a decimal within the limits.
template <class Place>
[[nodiscard]] bigfloat::Decimal program_decimal(std::string_view text, const Place& place) {
  text = trim(text);
  const auto number = bigfloat::scan_decimal(text);
  if (!number) place.fail(quote(text) + " is not a decimal number");
  if (number->digits() > kMaxDigits)
    place.fail(fmt::format("a number has over {} digits", kMaxDigits));
  if (std::abs(number->magnitude()) > PolynomialMatrix::kMostExponent) {
    place.fail(fmt::format("{0} is not between 1e-{1} and 1e{1} in magnitude", quote(text),
                           PolynomialMatrix::kMostExponent));
  }
  return *number;
}

}  // namespace infimum::formats
