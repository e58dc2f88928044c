// The range of the numbers that users give.
#pragma once

#include <cstdint>
#include <string>

#include "bigfloat/dense/real.hpp"

namespace infimum::sdp {

/// Whether the number is neither zero nor beyond about 10 to the power of ± this exponent.
[[nodiscard]] bool is_within(const bigfloat::Real& number, std::int64_t decimal_exponent);

/// Throws InputError for a number that is none, or beyond PolynomialMatrix::kMostExponent.
[[nodiscard]] bigfloat::Real parse_real(const std::string& decimal, int precision);

}  // namespace infimum::sdp
