// Gaussian elimination modulo 2, on the tight integer rows and the columns off their bounds.
#include <algorithm>

#include "mip/cuts/separators.hpp"

namespace infimum::mip {
namespace {

constexpr std::size_t kMostCombinedRows = 100;
constexpr int kMostZeroHalfCuts = 200;

/// Both lists are sorted.
struct ParityRow {
  std::vector<Index> odd_cols;
  std::vector<Index> rows;
  bool has_odd_side = false;

  void add(const ParityRow& other) {
    const auto toggle = [](std::vector<Index>& own, const std::vector<Index>& more) {
      std::vector<Index> sum;
      std::ranges::set_symmetric_difference(own, more, std::back_inserter(sum));
      own = std::move(sum);
    };
    toggle(odd_cols, other.odd_cols);
    toggle(rows, other.rows);
    has_odd_side = has_odd_side != other.has_odd_side;
  }
};

bool is_odd(double value) {
  return !is_whole(value / 2, 0.25);
}

ParityRow parity_of(const SeparationPoint& point, Index i) {
  ParityRow row{.rows = {i}, .has_odd_side = is_odd(point.values[point.cols() + i])};
  for_each_entry(point.by_row, i, [&](Index j, double value) {
    if (!is_odd(value)) return;
    if (point.least_slack(j) > kTolerance) {
      row.odd_cols.push_back(j);
    } else if (is_odd(point.values[j])) {
      row.has_odd_side = !row.has_odd_side;
    }
  });
  return row;
}

}  // namespace

void separate_zero_half(CutGenerator& generator, double most_work) {
  const SeparationPoint& point = generator.point();
  std::vector<ParityRow> rows;
  for (Index i = 0; i < point.lp.rows(); ++i) {
    const Index v = point.cols() + i;
    if (point.is_integral[v] != 0 && point.least_slack(v) <= kTolerance)
      rows.push_back(parity_of(point, i));
  }
  std::ranges::stable_sort(rows, {}, [](const ParityRow& row) { return row.odd_cols.size(); });
  std::vector<const ParityRow*> pivots(point.cols());
  Accumulator equation(static_cast<Index>(point.values.size()));
  int tries = 0;
  for (ParityRow& row : rows) {
    while (!row.odd_cols.empty() && pivots[row.odd_cols.back()] != nullptr &&
           row.rows.size() <= kMostCombinedRows) {
      row.add(*pivots[row.odd_cols.back()]);
      generator.work += 100 + 5.0 * static_cast<double>(row.odd_cols.size() + row.rows.size());
    }
    if (generator.work > most_work || tries == kMostZeroHalfCuts) return;
    if (row.rows.size() > kMostCombinedRows) continue;
    if (!row.odd_cols.empty()) {
      pivots[row.odd_cols.back()] = &row;
    } else if (row.has_odd_side) {
      equation.clear();
      for (const Index i : row.rows) equation.add_row(point, i, 0.5);
      generator.separate(equation, "a zero-half cut");
      ++tries;
    }
  }
}

}  // namespace infimum::mip
