// A column whose bounds are infinite or implied is substituted out through one of its equalities,
// if the pivot is large enough and the fill small. An inequality serves too if it alone blocks a
// welcome move of the column, for then it may as well be tight.
#include "lp/presolve/pivoting.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

/// Net entries that one substitution may add.
constexpr std::int64_t kFillLimit = 10;
/// Entries that one substitution may change. Beyond that, the fill is not worth counting.
constexpr std::int64_t kUpdateLimit = 400;

struct Candidate {
  const Entry* pivot = nullptr;
  double tight_direction = 0;  ///< The side to hold an inequality at.
};

bool is_stable(const Matrix& matrix, const Entry& pivot) {
  const double size = std::abs(pivot.value);
  return size >= kPivotThreshold * largest_magnitude(matrix.col(pivot.col)) ||
         size >= kPivotThreshold * largest_magnitude(matrix.row(pivot.row));
}

std::int64_t updates(const Matrix& matrix, const Entry& pivot) {
  return std::int64_t{matrix.row_size(pivot.row) - 1} * (matrix.col_size(pivot.col) - 1);
}

bool fill_is_small(const Matrix& matrix, const Entry& pivot) {
  const std::int64_t allowed =
      kFillLimit + matrix.row_size(pivot.row) + matrix.col_size(pivot.col) - 1;
  std::int64_t possible = updates(matrix, pivot);
  std::int64_t certain = 0;
  for (const Entry& target : matrix.col(pivot.col)) {
    if (target.row == pivot.row) continue;
    for (const Entry& term : matrix.row(pivot.row)) {
      if (possible <= allowed) return true;
      if (term.col == pivot.col) continue;
      if (matrix.find(target.row, term.col) != nullptr) {
        --possible;
      } else if (++certain > allowed) {
        return false;
      }
    }
  }
  return true;
}

/// The shortest row that can define column j.
Candidate best_pivot(const Problem& problem, Index j) {
  const Matrix& matrix = problem.matrix();
  Candidate best;
  const auto consider = [&](const Entry& entry, double tight_direction) {
    if (best.pivot != nullptr && matrix.row_size(entry.row) >= matrix.row_size(best.pivot->row)) {
      return;
    }
    if (updates(matrix, entry) <= kUpdateLimit && is_stable(matrix, entry) &&
        problem.can_define(entry)) {
      best = {&entry, tight_direction};
    }
  };
  for (const Entry& entry : matrix.col(j)) {
    if (problem.sides(entry.row).is_point()) consider(entry, 0);
  }
  for (const double direction : {-1.0, 1.0}) {
    if (!is_welcome(problem, j, direction)) continue;
    const Blockers found = blockers(problem, j, direction);
    if (found.count == 1 && !problem.sides(found.first->row).is_point()) {
      consider(*found.first, direction * found.first->value);
    }
  }
  return best;
}

}  // namespace

bool aggregate_column(Problem& problem, Index j) {
  const Matrix& matrix = problem.matrix();
  if (matrix.col_size(j) > kUpdateLimit || !problem.is_implied_free(j)) return false;
  const auto [pivot, tight_direction] = best_pivot(problem, j);
  if (pivot == nullptr || !fill_is_small(matrix, *pivot)) return false;
  if (tight_direction != 0) problem.make_equality(pivot->row, tight_direction);
  problem.substitute(*pivot, kFree);
  problem.count(PresolveRule::aggregation);
  return true;
}

}  // namespace infimum::lp::presolve
