#include "lp/barrier/weighted_basis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/sparse/sparse_dot.hpp"

namespace infimum::lp::barrier {
namespace {

/// A pivot must raise the volume by this factor.
constexpr double kLeastVolumeGain = 2;
constexpr double kLeastBasisPivot = 1e-5;
constexpr double kBasisPivotAgreement = 1e-6;
/// A slice is left after this many candidates in a row have failed.
constexpr int kMostFailedCandidates = 10;
constexpr Index kLeastSlices = 5;
constexpr Index kRowsPerSlice = 10'000;
/// The sweeps over all slices end with one that pivots on less than this share of the rows.
constexpr double kSettledShare = 0.01;
/// Repairs of a singular basis could undo the pivots for ever.
constexpr int kMostSweeps = 100;
constexpr double kWorkPerLuEntry = 2;

}  // namespace

WeightedBasis::WeightedBasis(const SparseMatrix& a, TaskPool& pool)
    : a_(a), pool_(pool), lu_(a), basis_(a.rows) {
  std::iota(basis_.begin(), basis_.end(), a.cols);
  refactor();
}

double WeightedBasis::work() const {
  return kWorkPerLuEntry * static_cast<double>(lu_.work()) + other_work_;
}

void WeightedBasis::refactor() {
  lu_.factor(basis_, pool_);
  is_basic_.assign(a_.cols + a_.rows, false);
  for (const Index v : basis_) is_basic_[v] = true;
}

void WeightedBasis::pack(std::span<const double> values) {
  vector_.clear();
  for (Index k = 0; k < a_.rows; ++k) vector_.push(k, values[k]);
}

void WeightedBasis::unpack(std::span<double> values) const {
  std::ranges::fill(values, 0.0);
  for (Index k = 0; k < vector_.count; ++k) values[vector_.index[k]] = vector_.value[k];
}

void WeightedBasis::ftran(std::span<double> values) {
  pack(values);
  lu_.ftran(vector_, vector_, dense_history_);
  unpack(values);
}

void WeightedBasis::btran(std::span<double> values) {
  pack(values);
  lu_.btran(vector_, vector_, dense_history_);
  unpack(values);
}

std::vector<Index> WeightedBasis::candidates(std::span<const double> roots, Index slice,
                                             Index slices) {
  std::vector<double> sums(a_.rows);
  for (Index p = 0; p < a_.rows; ++p)
    sums[p] = basis_[p] % slices == slice ? 1 / roots[basis_[p]] : 0;
  btran(sums);
  std::vector<std::pair<double, Index>> sizes;
  for (Index v = 0; v < a_.cols + a_.rows; ++v) {
    if (is_basic_[v]) continue;
    const double size =
        roots[v] * std::abs(v < a_.cols ? dot_column(a_, v, sums.data()) : sums[v - a_.cols]);
    if (size > kLeastVolumeGain) sizes.emplace_back(-size, v);
  }
  other_work_ += a_.nonzeros();
  std::ranges::sort(sizes);
  std::vector<Index> variables(sizes.size());
  std::ranges::transform(sizes, variables.begin(), [](const auto& pair) { return pair.second; });
  return variables;
}

bool WeightedBasis::try_pivot(Index v, std::span<const double> roots) {
  vector_.clear();
  if (v >= a_.cols) vector_.push(v - a_.cols, 1);
  for (Index k = v < a_.cols ? a_.start[v] : 0; v < a_.cols && k < a_.start[v + 1]; ++k)
    vector_.push(a_.index[k], a_.value[k]);
  lu_.ftran_entering(vector_, rates_, column_history_);
  Index position = -1;
  double pivot = 0;
  double best = kLeastVolumeGain / roots[v];
  for (Index k = 0; k < rates_.count; ++k) {
    const double size = std::abs(rates_.value[k]);
    if (size < kLeastBasisPivot || size <= best * roots[basis_[rates_.index[k]]]) continue;
    position = rates_.index[k];
    pivot = rates_.value[k];
    best = size / roots[basis_[position]];
  }
  if (position < 0) return false;
  if (!(std::abs(lu_.prepare_leaving(position, row_history_) - pivot) <=
        kBasisPivotAgreement * std::abs(pivot))) {
    if (lu_.updates() > 0) refactor();
    return false;
  }
  lu_.update(position, pivot);
  is_basic_[std::exchange(basis_[position], v)] = false;
  is_basic_[v] = true;
  if (lu_.needs_refactor(0)) refactor();
  return true;
}

bool WeightedBasis::improve(std::span<const double> roots, double most_work) {
  const Index slices = kLeastSlices + a_.rows / kRowsPerSlice;
  Index pivots = a_.rows;
  for (int sweep = 0; sweep < kMostSweeps && pivots > kSettledShare * a_.rows; ++sweep) {
    pivots = 0;
    for (Index slice = 0; slice < slices; ++slice) {
      int failures = 0;
      for (const Index v : candidates(roots, slice, slices)) {
        pool_.monitor().halt_if_expired();
        if (work() > most_work) return false;
        if (!is_basic_[v] && try_pivot(v, roots)) {
          ++pivots;
          failures = 0;
        } else if (++failures == kMostFailedCandidates) {
          break;
        }
      }
    }
  }
  if (lu_.updates() > 0) refactor();
  return true;
}

}  // namespace infimum::lp::barrier
