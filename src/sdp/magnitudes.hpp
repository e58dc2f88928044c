// The range of the numbers that users give.
#pragma once

#include <cstdint>
#include <string>

#include "bigfloat/dense/real.hpp"
#include "infimum/options.hpp"
#include "infimum/pmp.hpp"

namespace infimum::sdp {

/// Whether the number is neither zero nor beyond about 10 to the power of ± this exponent.
[[nodiscard]] bool is_within(const bigfloat::Real& number, std::int64_t decimal_exponent);

/// Throws InputError for a number that is none, or beyond PolynomialMatrix::kMostExponent.
[[nodiscard]] bigfloat::Real parse_real(const std::string& decimal, int precision);
[[nodiscard]] std::vector<bigfloat::Real> parse_all(const Decimals& decimals, int precision);
[[nodiscard]] BigMatrix parse_column(const Decimals& decimals, int precision);
/// The message names the option.
[[nodiscard]] bigfloat::Real parse_option(const OptionInfo& info, const std::string& decimal,
                                          int precision);

}  // namespace infimum::sdp
