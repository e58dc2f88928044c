// Rows that are multiples of each other become one, with the tightest of their sides.
#include "lp/presolve/parallel_lines.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

void merge_parallel_rows(Problem& problem) {
  for (const auto [kept, dropped, ratio] : find_parallel_rows(problem)) {
    const Interval own = problem.sides(kept);
    const Interval other = problem.sides(dropped).over(ratio);
    if (!other.is_storable()) continue;
    const double lower = std::max(own.lower, other.lower);
    const double gap = lower - std::min(own.upper, other.upper);
    if (gap > 0 && gap * std::abs(ratio) > problem.margin(kConflict, dropped, ratio * lower)) {
      problem.report_conflict({kept, dropped});
      return;
    }
    problem.merge_rows(kept, dropped, ratio);
    problem.count(PresolveRule::parallel_rows);
  }
}

}  // namespace infimum::lp::presolve
