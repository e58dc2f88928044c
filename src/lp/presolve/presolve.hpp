// Presolve (Andersen and Andersen, 1995): a smaller model with the same answer, and the way back.
// docs/internals/presolve.md lists the rules.
#pragma once

#include <array>
#include <cstdint>

#include "base/monitor.hpp"
#include "infimum/linear_program.hpp"
#include "lp/presolve/postsolve.hpp"

namespace infimum::lp {

enum class PresolveRule : std::uint8_t {
  singleton_inequality,
  singleton_equality,
  fixed_column,
  forcing_row,
  tight_row,
  aggregation,
  unused_column,
  empty_row,
  empty_column,
  dominated_row,
  redundant_row,
  implied_row,
  dual_fixing,
  dual_bounds,
  doubleton_equality,
  free_column_singleton,
  slack_column,
  parallel_rows,
  parallel_columns,
  dependent_equality,
  sparsification,
  count,
};

/// How often each rule applied.
class RuleCounts {
 public:
  Index& operator[](PresolveRule rule) { return counts_[static_cast<std::size_t>(rule)]; }
  Index operator[](PresolveRule rule) const { return counts_[static_cast<std::size_t>(rule)]; }

 private:
  std::array<Index, static_cast<std::size_t>(PresolveRule::count)> counts_{};
};

struct Presolved {
  LinearProgram model;  ///< In working form, without crossed bounds.
  Postsolve postsolve;
  /// `model` is only the rows that seem to conflict, with no cost. Any answer for it other than
  /// `infeasible` says nothing about the whole.
  bool only_conflict = false;
  RuleCounts applied;
};

/// Takes a model in working form without crossed bounds. Gives no verdict: the result still holds
/// any proof of infeasibility or unboundedness. Stops with what it has when `monitor` expires.
/// With integer marks, whose columns have whole bounds, it keeps an integer optimum, and only
/// points can be mapped back.
[[nodiscard]] Presolved run_presolve(LinearProgram working, const Monitor& monitor);

}  // namespace infimum::lp
