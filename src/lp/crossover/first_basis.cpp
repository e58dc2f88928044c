#include "lp/crossover/first_basis.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/lu/markowitz.hpp"

namespace infimum::lp {
namespace {

constexpr double kPivotShare = 0.3;
/// A column that offers no larger pivot is left to the pushes, and so is a very long one, which
/// would slow every step of the elimination.
constexpr double kLeastFirstPivot = 1e-3;
constexpr Index kLongestFirstColumn = 300;
/// More would only fill in.
constexpr std::size_t kMostColumnsPerRow = 2;

}  // namespace

Basis first_basis(const SparseMatrix& a, const std::vector<double>& freedom, TaskPool& pool) {
  std::vector<Index> rows;
  std::vector<Index> cols;
  std::vector<Index> renamed(a.rows, -1);
  const auto is_open = [&](Index i) { return freedom[a.cols + i] <= kLooseFreedom; };
  const Index longest =
      std::max<Index>(kLongestFirstColumn, 4 * (a.nonzeros() / std::max(a.cols, 1)));
  for (Index j = 0; j < a.cols; ++j) {
    const auto column = std::span(a.index).subspan(a.start[j], a.start[j + 1] - a.start[j]);
    const auto length = freedom[j] > kLooseFreedom ? std::ranges::count_if(column, is_open) : 0;
    if (length == 0 || length > longest) continue;
    cols.push_back(j);
    for (const Index i : column) {
      if (!is_open(i) || renamed[i] >= 0) continue;
      renamed[i] = static_cast<Index>(rows.size());
      rows.push_back(i);
    }
  }

  if (const std::size_t most = kMostColumnsPerRow * rows.size(); cols.size() > most) {
    std::ranges::stable_sort(cols, std::greater{}, [&](Index j) { return freedom[j]; });
    cols.resize(most);
  }

  linalg::Markowitz markowitz;
  markowitz.reset(static_cast<Index>(std::max(rows.size(), cols.size())));
  for (Index k = 0; k < std::ssize(cols); ++k) {
    markowitz.columns().open(k, a.start[cols[k] + 1] - a.start[cols[k]]);
    for (Index at = a.start[cols[k]]; at < a.start[cols[k] + 1]; ++at) {
      if (is_open(a.index[at]))
        markowitz.columns().push_in_room(k, {a.value[at], renamed[a.index[at]]});
    }
  }
  linalg::PivotSequence sequence;
  markowitz.eliminate(kPivotShare, pool, sequence, kLeastFirstPivot);

  Basis basis{std::vector(a.cols, BasisStatus::at_lower), std::vector(a.rows, BasisStatus::basic)};
  for (const auto& step : sequence.steps) {
    if (step.pivot == 0) continue;
    basis.cols[cols[step.col]] = BasisStatus::basic;
    basis.rows[rows[step.row]] = BasisStatus::at_lower;
  }
  return basis;
}

}  // namespace infimum::lp
