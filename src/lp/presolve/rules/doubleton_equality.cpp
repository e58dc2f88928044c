// a x + b y = c eliminates x, and passes its bounds on to y. It never adds entries.
#include <utility>

#include "lp/presolve/pivoting.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool substitute_doubleton(Problem& problem, Index i) {
  const Matrix& matrix = problem.matrix();
  if (matrix.row_size(i) != 2 || !problem.sides(i).is_point()) return false;
  auto at = matrix.row(i).begin();
  Entry pivot = *at;
  Entry other = *++at;
  // The shorter column is less work, as long as its entry is a safe pivot.
  const auto merit = [&](const Entry& entry) {
    return std::pair(-matrix.col_size(entry.col), std::abs(entry.value));
  };
  if (merit(other) > merit(pivot)) std::swap(pivot, other);
  if (std::abs(pivot.value) < kPivotThreshold * std::abs(other.value)) std::swap(pivot, other);
  if (!problem.can_define(pivot)) {
    std::swap(pivot, other);
    if (!problem.can_define(pivot) ||
        std::abs(pivot.value) < kPivotThreshold * kPivotThreshold * std::abs(other.value))
      return false;
  }

  const Interval bounds = problem.bounds(pivot.col);
  if (bounds.is_point()) return remove_fixed_column(problem, pivot.col);
  if (!can_hold(problem, pivot, bounds)) return false;
  problem.substitute(pivot, bounds);
  problem.count(PresolveRule::doubleton_equality);
  // Passed on at once, the bounds keep the next substitution from dragging this row along.
  if (problem.rows().contains(i) && matrix.col_size(other.col) <= kLongLine) {
    (void)(fix_forcing_row(problem, i) || bound_singleton_inequality(problem, i));
  }
  return true;
}

}  // namespace infimum::lp::presolve
