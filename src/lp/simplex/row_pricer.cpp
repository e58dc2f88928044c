#include "lp/simplex/row_pricer.hpp"

#include <cmath>
#include <cstdint>
#include <utility>

#include "linalg/lu/triangle.hpp"
#include "lp/simplex/row_kernels.hpp"

namespace infimum::lp {
namespace {

/// With fewer products than this share of the columns, listing the touched ones beats a full scan.
constexpr double kSparseShare = 0.3;

}  // namespace

void RowPricer::rebuild(std::span<const Move> moves) {
  if (rows_.empty()) {
    rows_.assign(a_.rows, Row{0, 0});
    for (const Index i : a_.index) ++rows_[i].begin;
    Index total = 0;
    for (Row& row : rows_) total += std::exchange(row.begin, total);
    entries_.resize(total);
    place_of_entry_.resize(total);
    entry_at_place_.resize(total);
  }
  std::vector<Index> next(a_.rows);
  for (Index i = 0; i < a_.rows; ++i) next[i] = rows_[i].begin;
  const auto place_columns = [&](bool movable) {
    for (Index j = 0; j < a_.cols; ++j) {
      if ((moves[j] != Move::none) != movable) continue;
      for (Index k = a_.start[j]; k < a_.start[j + 1]; ++k) {
        const Index place = next[a_.index[k]]++;
        entries_[place] = {a_.value[k], j};
        place_of_entry_[k] = place;
        entry_at_place_[place] = k;
      }
    }
  };
  place_columns(true);
  for (Index i = 0; i < a_.rows; ++i) rows_[i].movable_end = next[i];
  place_columns(false);
}

void RowPricer::swap_into(Index entry, Index place) {
  const Index old_place = place_of_entry_[entry];
  const Index other = entry_at_place_[place];
  std::swap(entries_[place], entries_[old_place]);
  place_of_entry_[other] = old_place;
  entry_at_place_[old_place] = other;
  place_of_entry_[entry] = place;
  entry_at_place_[place] = entry;
}

void RowPricer::include(Index variable) {
  if (variable >= a_.cols) return;
  for (Index k = a_.start[variable]; k < a_.start[variable + 1]; ++k) {
    swap_into(k, rows_[a_.index[k]].movable_end++);
  }
}

void RowPricer::exclude(Index variable) {
  if (variable >= a_.cols) return;
  for (Index k = a_.start[variable]; k < a_.start[variable + 1]; ++k) {
    swap_into(k, --rows_[a_.index[k]].movable_end);
  }
}

void RowPricer::price(const linalg::PackedVector& multipliers, std::span<const Move> moves,
                      TableauRow& result) {
  const Index cols = a_.cols;
  result.clear();
  result.dense.resize(static_cast<std::size_t>(cols) + kRowPadding);
  linalg::PackedVector& packed = result.packed;
  packed.reserve(cols + a_.rows);
  Index products = 0;
  for (Index k = 0; k < multipliers.count; ++k) {
    const Row row = rows_[multipliers.index[k]];
    products += row.movable_end - row.begin;
  }
  work_ += products + multipliers.count + (products < kSparseShare * cols ? products : cols / 4);
  if (products < kSparseShare * cols) {
    accumulate_sparse(multipliers, result);
  } else {
    accumulate_dense(multipliers, result);
  }
  Index count = packed.count;
  for (Index k = 0, rows = multipliers.count; k < rows; ++k) {
    const Index variable = cols + multipliers.index[k];
    packed.index[count] = variable;
    packed.value[count] = multipliers.value[k];
    count += static_cast<Index>(moves[variable] != Move::none);
  }
  packed.count = count;
}

void RowPricer::accumulate_sparse(const linalg::PackedVector& multipliers, TableauRow& result) {
  double* sums = result.dense.data();
  Index* index = result.packed.index.data();
  double* value = result.packed.value.data();
  Index touched = 0;
  for (Index k = 0, rows = multipliers.count; k < rows; ++k) {
    const Row row = rows_[multipliers.index[k]];
    const double multiplier = multipliers.value[k];
    for (Index e = row.begin; e < row.movable_end; ++e) {
      const Index j = entries_[e].index;
      index[touched] = j;  // Listed again after exact cancellation, it reads as zero below.
      touched += static_cast<Index>(!(std::abs(sums[j]) > 0));
      sums[j] += multiplier * entries_[e].value;
    }
  }
  Index count = 0;
  for (Index k = 0; k < touched; ++k) {
    const Index j = index[k];
    const double sum = std::exchange(sums[j], 0.0);
    index[count] = j;
    value[count] = sum;
    count += static_cast<Index>(linalg::is_significant(sum));
  }
  result.packed.count = count;
}

void RowPricer::accumulate_dense(const linalg::PackedVector& multipliers, TableauRow& result) {
  double* sums = result.dense.data();
  for (Index k = 0; k < multipliers.count; ++k) {
    const Row row = rows_[multipliers.index[k]];
    const double multiplier = multipliers.value[k];
    for (Index e = row.begin; e < row.movable_end; ++e) {
      sums[entries_[e].index] += multiplier * entries_[e].value;
    }
  }
  result.dense_count = (a_.cols + kRowPadding - 1) / kRowPadding * kRowPadding;
}

}  // namespace infimum::lp
