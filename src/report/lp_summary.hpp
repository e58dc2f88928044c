// The summaries of solving and of verifying a linear program.
#pragma once

#include <string_view>

#include "infimum/lp_solve.hpp"
#include "report/summary.hpp"

namespace infimum {

[[nodiscard]] Summary solve_summary(const LinearProgram& lp, const LpResult& result,
                                    double read_seconds);

/// The status is the solution's own only if the check passed, and "rejected" otherwise.
[[nodiscard]] Summary verify_summary(const LinearProgram& lp, const LpSolution& solution,
                                     const LpEvidence& evidence, double seconds,
                                     std::string_view exact_objective = {});

/// Adds `size` as a line `label` and as an object `key`.
void add_size(Summary& summary, std::string_view label, std::string_view key, LpSize size);

[[nodiscard]] LpSize size_of(const LinearProgram& lp);

/// How many columns are marked as integer.
[[nodiscard]] std::int64_t integer_columns(const LinearProgram& lp);

}  // namespace infimum
