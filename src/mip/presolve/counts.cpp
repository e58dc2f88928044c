#include "mip/presolve/counts.hpp"

#include <algorithm>

#include "mip/model/model.hpp"

namespace infimum::mip {
namespace {

/// The costs in a group are within this share of the highest.
constexpr double kCostSpread = 0.02;
constexpr std::size_t kMostCounts = 20;
/// Counts pay where fixed charges are weighed against running costs. So this share of the columns
/// must be continuous and have a cost.
constexpr double kLeastRunningShare = 0.1;

bool has_running_costs(const LinearProgram& lp) {
  Index count = 0;
  for (Index j = 0; j < lp.cols(); ++j) count += !lp.integer[j] && lp.cost[j] != 0 ? 1 : 0;
  return count >= kLeastRunningShare * lp.cols();
}

/// The dearest first.
std::vector<std::vector<Index>> cost_groups(const LinearProgram& lp) {
  std::vector<Index> cols;
  for (Index j = 0; j < lp.cols(); ++j) {
    if (lp.integer[j] && lp.cost[j] != 0 && lp.col_upper[j] - lp.col_lower[j] < kInfinity)
      cols.push_back(j);
  }
  std::ranges::stable_sort(cols, std::greater(), [&](Index j) { return std::abs(lp.cost[j]); });
  std::vector<std::vector<Index>> groups;
  for (auto first = cols.begin(); first != cols.end() && groups.size() < kMostCounts;) {
    const double least = (1 - kCostSpread) * std::abs(lp.cost[*first]);
    const auto end =
        std::find_if(first, cols.end(), [&](Index j) { return std::abs(lp.cost[j]) < least; });
    if (end - first >= kLeastCounted) groups.emplace_back(first, end);
    first = end;
  }
  return groups;
}

}  // namespace

void add_counts(Reduction& reduction) {
  LinearProgram& lp = reduction.lp;
  if (lp.integer.empty() || !has_running_costs(lp)) return;
  std::vector<Inequality> rows;
  for (const std::vector<Index>& group : cost_groups(lp)) {
    Inequality& row = rows.emplace_back();
    double least = 0;
    double most = 0;
    for (const Index j : group) {
      const double sign = std::copysign(1.0, lp.cost[j]);
      row.add(j, sign);
      least += std::min(sign * lp.col_lower[j], sign * lp.col_upper[j]);
      most += std::max(sign * lp.col_lower[j], sign * lp.col_upper[j]);
    }
    row.add(lp.matrix.cols++, -1);
    lp.matrix.start.push_back(lp.matrix.start.back());
    lp.cost.push_back(0);
    lp.col_lower.push_back(least);
    lp.col_upper.push_back(most);
    lp.integer.push_back(false);
  }
  append_inequalities(lp, rows);
  std::fill(lp.row_lower.end() - std::ssize(rows), lp.row_lower.end(), 0.0);
  reduction.counts = static_cast<Index>(rows.size());
  reduction.rows.resize(lp.rows(), -1);
}

}  // namespace infimum::mip
