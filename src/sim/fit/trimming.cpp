#include "sim/fit/trimming.hpp"

#include <numeric>
#include <utility>

#include "linalg/dense/blas.hpp"
#include "linalg/dense/cholesky.hpp"

namespace infimum::sim {
namespace {

/// Eliminating this many costs next to nothing.
constexpr Index kLeastExactLeavers = 64;

/// The entries that cost at least `least`.
Skeleton skeleton_above(const Rows& costs, Index states, double least) {
  const auto count = static_cast<Index>(costs.size());
  Skeleton skeleton{std::vector<std::vector<Index>>(count), std::vector<char>(count)};
  std::vector<char> varies(states);
  const auto counts = [&](Index row, Index k) {
    const Index feature = costs[row].index[k];
    return costs[row].value[k] >= least && (feature >= states || varies[feature] != 0);
  };
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (Index row = 0; row < states; ++row) {
      for (Index k = 0; k < costs[row].size() && varies[row] == 0; ++k) {
        if (!counts(row, k)) continue;
        varies[row] = 1;
        has_grown = true;
      }
    }
  }
  std::vector<Index> pending(count - states);
  std::iota(pending.begin(), pending.end(), states);
  for (const Index row : pending) skeleton.is_used[row] = 1;
  while (!pending.empty()) {
    const Index row = pending.back();
    pending.pop_back();
    for (Index k = 0; k < costs[row].size(); ++k) {
      if (!counts(row, k)) continue;
      const Index feature = skeleton.supports[row].emplace_back(costs[row].index[k]);
      if (feature < states && std::exchange(skeleton.is_used[feature], 1) == 0) {
        pending.push_back(feature);
      }
    }
    skeleton.weights += std::ssize(skeleton.supports[row]) + 1;
  }
  return skeleton;
}

}  // namespace

// With H the inverse of G on the support, dropping j adds xⱼ² / Hⱼⱼ to the squared error, and takes
// a rank-one term from H. The terms are kept apart, since only H's diagonal and column j are
// needed.
SparseRow leaving_costs(const RowPlace& place, const RowFinisher& optimum, double exact_share) {
  const Index size = optimum.factor().size();
  const Index exact =
      std::min(size, std::max(static_cast<Index>(exact_share * size), kLeastExactLeavers));
  const linalg::DenseMatrix inverse(size, size);
  inverse.view().copy_from(optimum.factor().lower().row_range(0, size));
  linalg::invert_from_factor(inverse.view());
  const linalg::DenseMatrix terms(size, exact);
  Vector x = optimum.least_squares();
  Vector diagonal(size);
  for (Index j = 0; j < size; ++j) diagonal[j] = inverse.view()(j, j);
  const auto cost = [&](Index j) { return x[j] * x[j] / diagonal[j]; };

  std::vector<Index> left(size);
  std::iota(left.begin(), left.end(), 0);
  SparseRow costs;
  double highest = 0;
  Vector weights;
  for (Index k = 0; k < size; ++k) {
    std::iter_swap(left.begin() + k,
                   std::ranges::min_element(std::span(left).subspan(k), {}, cost));
    const Index j = left[k];
    highest = std::max(highest, cost(j) / std::pow(place.info().weight, 2));
    costs.add(place.block->features[optimum.factor().members()[j]], highest);
    if (k >= exact) continue;
    const Out term = terms.view().column(k);
    std::ranges::copy(inverse.view().column(j), term.begin());
    weights.resize(k);
    for (Index m = 0; m < k; ++m) weights[m] = -terms.view()(j, m);
    linalg::add_product(term, terms.view().col_range(0, k), linalg::Form::plain, weights);
    const double scale = 1 / std::sqrt(diagonal[j]);
    const double step = x[j] * scale;
    for (Index i = 0; i < size; ++i) {
      term[i] *= scale;
      x[i] -= step * term[i];
      diagonal[i] -= term[i] * term[i];
    }
  }
  return costs;
}

Skeleton trim(const Rows& costs, Index states, std::int64_t budget) {
  Vector levels;
  for (const SparseRow& row : costs)
    levels.insert(levels.end(), row.value.begin(), row.value.end());
  std::ranges::sort(levels);
  const auto first_within = std::ranges::partition_point(
      levels, [&](double level) { return skeleton_above(costs, states, level).weights > budget; });
  return skeleton_above(costs, states, first_within != levels.end() ? *first_within : HUGE_VAL);
}

}  // namespace infimum::sim
