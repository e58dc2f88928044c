// What is wrong with a model, in its own names.
#pragma once

#include "infimum/lp_explain.hpp"
#include "report/summary.hpp"

namespace infimum {

inline constexpr std::string_view kExplainMethod = "explain";

[[nodiscard]] constexpr std::string_view to_string(Side side) {
  return side == Side::lower ? "lower" : "upper";
}

[[nodiscard]] Summary explanation_summary(const LinearProgram& lp, const Explanation& explanation,
                                          double read_seconds);

/// Names the rows of a dual ray, or the columns of a primal one, that weigh most.
void add_ray(Summary& summary, const LinearProgram& lp, const LpSolution& solution);

}  // namespace infimum
