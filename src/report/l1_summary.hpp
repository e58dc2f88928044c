// The summaries of basis pursuit and of the lasso. Each takes at least one result.
#pragma once

#include <string_view>
#include <vector>

#include "report/matrix_outline.hpp"
#include "report/summary.hpp"

namespace infimum {

inline constexpr std::string_view kLassoMethod = "working-set";

/// No answer is worse than infeasible, which is worse than optimal. Among equals the last counts,
/// as it is what ended the run.
template <class Result>
[[nodiscard]] Status worst_status(const std::vector<Result>& results) {
  Status worst = Status::optimal;
  for (const Result& result : results) {
    if (!is_definite(result.status) || worst == Status::optimal) worst = result.status;
  }
  return worst;
}

[[nodiscard]] Summary pursuit_summary(const MatrixOutline& a,
                                      const std::vector<PursuitResult>& results,
                                      const PursuitOptions& options, double read_seconds);

[[nodiscard]] Summary lasso_summary(const MatrixOutline& a, const std::vector<LassoResult>& results,
                                    bool is_path, const LassoOptions& options, double read_seconds);
[[nodiscard]] Summary lasso_summary(const MatrixOutline& a,
                                    const std::vector<SignalLassoResult>& results, bool is_path,
                                    const LassoOptions& options, double read_seconds);

}  // namespace infimum
