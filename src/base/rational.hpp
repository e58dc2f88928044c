// Exact fractions, and their text.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <string_view>

namespace infimum {

using Integer = mpz_class;
using Rational = mpq_class;

/// A decimal's exponent may be this large: far past a double's, yet its power of ten stays small.
inline constexpr int kMaxDecimalExponent = 10'000;

/// Reads "-12", "3/4" or a decimal such as "1.5e-3" or "1.5D+03". Empty for anything else.
[[nodiscard]] std::optional<Rational> parse_rational(std::string_view text);

/// The shortest decimal that rounds to the finite `value`: 1/10 for 0.1.
[[nodiscard]] Rational shortest_decimal(double value);

/// Rounds to nearest, where GMP's own conversion truncates.
[[nodiscard]] double nearest_double(const Rational& value);

}  // namespace infimum
