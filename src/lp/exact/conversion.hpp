// Between exact answers and the user's solutions.
#pragma once

#include <optional>

#include "lp/exact/proof.hpp"

namespace infimum::lp::exact {

/// "p/q", even for a whole number.
[[nodiscard]] std::string fraction_text(const Rational& value);

/// Each number rounded to the nearest double, and if asked for, as a fraction too.
[[nodiscard]] LpSolution to_solution(const Program& program, const Answer& answer,
                                     const Proof& proof, bool with_fractions, Effort& effort);

/// The solution's fractions, or without those the shortest decimals of its doubles. Empty if a
/// vector that its status calls for is missing or holds something else than finite numbers.
[[nodiscard]] std::optional<Answer> to_answer(const Program& program, const LpSolution& solution);

}  // namespace infimum::lp::exact
