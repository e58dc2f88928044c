#include "lp/check/bounded_objective.hpp"

#include <array>
#include <vector>

namespace infimum::lp::checking {
namespace {

constexpr int kLongestChain = 10;

/// Downwards and upwards.
template <class Value>
using ByDirection = std::array<Value, 2>;

/// A row limits a column's move if it has a side that way, and no other column can make room.
void close_by_rows(const LinearProgram& lp, std::vector<ByDirection<bool>>& is_open) {
  const SparseMatrix& a = lp.matrix;
  const auto for_each_move = [&](const auto& visit) {
    for (Index j = 0; j < a.cols; ++j) {
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
        for (const bool up : {false, true}) {
          if (a.value[k] != 0) visit(j, up, a.index[k], up == (a.value[k] > 0));
        }
      }
    }
  };
  const std::vector<ByDirection<bool>> was_open = is_open;
  std::vector<ByDirection<Index>> movers(a.rows);
  for_each_move([&](Index j, bool up, Index i, bool row_up) {
    movers[i][row_up] += was_open[j][up] ? 1 : 0;
  });
  for_each_move([&](Index j, bool up, Index i, bool row_up) {
    const double side = row_up ? lp.row_upper[i] : -lp.row_lower[i];
    if (side < kInfiniteBound && movers[i][!row_up] == (was_open[j][!up] ? 1 : 0))
      is_open[j][up] = false;
  });
}

}  // namespace

bool has_bounded_objective(const LinearProgram& lp) {
  std::vector<ByDirection<bool>> is_open(lp.cols());
  for (Index j = 0; j < lp.cols(); ++j)
    is_open[j] = {lp.col_lower[j] <= -kInfiniteBound, lp.col_upper[j] >= kInfiniteBound};
  const auto can_gain = [&](Index j) {
    return lp.cost[j] != 0 && is_open[j][(lp.cost[j] > 0) == (lp.sense == Sense::maximize)];
  };
  Index j = 0;
  for (int round = 0; round < kLongestChain; ++round) {
    while (j < lp.cols() && !can_gain(j)) ++j;
    if (j == lp.cols()) return true;
    close_by_rows(lp, is_open);
  }
  return false;
}

}  // namespace infimum::lp::checking
