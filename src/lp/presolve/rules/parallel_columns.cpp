// Columns that are multiples of each other supply one quantity, each at its own price. Those with
// the same price become one. One that can supply without limit makes every costlier one supply its
// least; one that can take back without limit makes every cheaper one supply its most.
#include <algorithm>
#include <span>
#include <tuple>

#include "lp/presolve/parallel_lines.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

/// A column that supplies ratio × its value.
struct Supplier {
  Index kind;
  Index col;
  double ratio;
  double price;
};

bool try_merge(Problem& problem, const Supplier& kept, const Supplier& dropped) {
  if (clean_sum(kept.price, -dropped.price) != 0) return false;
  const double ratio = dropped.ratio / kept.ratio;
  const Interval own = problem.bounds(kept.col);
  const Interval other = problem.bounds(dropped.col);
  const Interval sum = own.plus(other.times(ratio));
  // A free column may be nonbasic at zero, which must then put both parts at rest.
  if (!sum.is_storable() || (sum.is_free() && own.rest() + ratio * other.rest() != 0)) return false;
  problem.merge_columns(kept.col, dropped.col, ratio);
  problem.count(PresolveRule::parallel_columns);
  return true;
}

/// Walks up the prices if `direction` is positive, and otherwise down.
void fix_dominated(Problem& problem, std::span<const Supplier> by_price, double direction) {
  bool dominated = false;
  for (std::size_t k = 0; k < by_price.size(); ++k) {
    const Supplier& supplier = by_price[direction > 0 ? k : by_price.size() - 1 - k];
    if (!problem.cols().contains(supplier.col)) continue;
    const Interval supply = problem.bounds(supplier.col).times(supplier.ratio);
    if (dominated && is_finite(supply.end(-direction))) {
      problem.fix_column(supplier.col, -direction * supplier.ratio);
      problem.count(PresolveRule::parallel_columns);
    }
    dominated = dominated || !is_finite(supply.end(direction));
  }
}

void reduce_kind(Problem& problem, std::span<const Supplier> by_price) {
  const Supplier* kept = &by_price.front();
  for (const Supplier& supplier : by_price.subspan(1)) {
    if (!try_merge(problem, *kept, supplier)) kept = &supplier;
  }
  fix_dominated(problem, by_price, 1);
  fix_dominated(problem, by_price, -1);
}

}  // namespace

void merge_parallel_columns(Problem& problem) {
  std::vector<Supplier> suppliers;
  std::vector<bool> listed(problem.cols().total(), false);
  for (const auto [first, col, ratio] : find_parallel_columns(problem)) {
    if (problem.is_integer(first) || problem.is_integer(col)) continue;
    if (!listed[first]) suppliers.push_back({first, first, 1, problem.cost(first)});
    listed[first] = true;
    suppliers.push_back({first, col, ratio, problem.cost(col) / ratio});
  }
  std::sort(suppliers.begin(), suppliers.end(), [](const Supplier& a, const Supplier& b) {
    return std::tie(a.kind, a.price, a.col) < std::tie(b.kind, b.price, b.col);
  });
  for (auto begin = suppliers.begin(); begin != suppliers.end();) {
    const auto end = std::find_if(begin, suppliers.end(),
                                  [&](const Supplier& next) { return next.kind != begin->kind; });
    reduce_kind(problem, {begin, end});
    begin = end;
  }
}

}  // namespace infimum::lp::presolve
