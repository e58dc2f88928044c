// SparseLu: from a basis to the four triangles.
#include <algorithm>
#include <numeric>

#include "linalg/lu/sparse_lu.hpp"

namespace infimum::linalg {
namespace {

/// The work of factoring, in entries of a solve: for each row, stored entry, nucleus pivot and
/// step of elimination.
constexpr std::int64_t kRowWork = 12;
constexpr std::int64_t kEntryWork = 8;
constexpr std::int64_t kNucleusPivotWork = 120;
constexpr std::int64_t kEliminationWork = 2;
constexpr Index kSpareRoom = 4;

/// Cost alone decides when to refactor, short of this bound on the growth of rounding errors.
Index most_updates(Index rows) {
  return std::min(100 + rows / 8, 5000);
}

}  // namespace

SparseLu::SparseLu(const SparseMatrix& a)
    : a_(a),
      size_(a.rows),
      capacity_(a.rows + most_updates(a.rows)),
      old_position_(size_),
      work_(capacity_) {
  inverse_pivot_.resize(capacity_);
  slot_of_row_.resize(size_);
  row_of_slot_.resize(capacity_);
  slot_of_position_.resize(size_);
  position_of_slot_.resize(capacity_);
  pattern_.assign_empty(capacity_);
  spike_.reserve(size_);
  leaving_row_.reserve(size_);
}

void SparseLu::factor(std::vector<Index>& basis, TaskPool& pool, double threshold) {
  slots_ = 0;
  singletons_.find(a_, basis);
  unit_columns_ = singletons_.unit_columns();
  load_nucleus(basis);
  markowitz_.eliminate(threshold, pool, nucleus_);
  assign_slots(basis);

  lower_cols_.reset(capacity_);
  upper_cols_.reset(capacity_);
  build_singleton_columns(basis);
  build_nucleus_columns(basis);
  lower_rows_.assign_transpose(lower_cols_, size_, capacity_, scratch_);
  upper_rows_.assign_transpose(upper_cols_, size_, capacity_, scratch_);

  factor_work_ = kRowWork * size_ + kEntryWork * nonzeros() +
                 kNucleusPivotWork * std::ssize(nucleus_.steps) + kEliminationWork * nucleus_.work;
  total_work_ += factor_work_;
  update_work_ = 0;
  upper_is_flat_ = lower_is_flat_ = false;
  retired_.clear();
}

void SparseLu::load_nucleus(std::span<const Index> basis) {
  nucleus_rows_.clear();
  nucleus_positions_.clear();
  std::vector<Index>& nucleus_row_of = scratch_;
  nucleus_row_of.resize(size_);
  for (Index k = 0; k < size_ && std::ssize(singletons_.pivots()) < size_; ++k) {
    if (singletons_.position_is_left(k)) nucleus_positions_.push_back(k);
    if (!singletons_.row_is_left(k)) continue;
    nucleus_row_of[k] = static_cast<Index>(nucleus_rows_.size());
    nucleus_rows_.push_back(k);
  }
  const auto order = static_cast<Index>(nucleus_rows_.size());
  markowitz_.reset(order);
  ListPool<Entry>& columns = markowitz_.columns();
  for (Index j = 0; j < order; ++j) {
    const Index v = basis[nucleus_positions_[j]];
    columns.open(j, a_.start[v + 1] - a_.start[v] + kSpareRoom);
    for (Index k = a_.start[v]; k < a_.start[v + 1]; ++k) {
      if (!singletons_.row_is_left(a_.index[k]) || std::abs(a_.value[k]) < kEliminationZero)
        continue;
      columns.push_in_room(j, {a_.value[k], nucleus_row_of[a_.index[k]]});
    }
  }
}

void SparseLu::assign_slots(std::vector<Index>& basis) {
  std::vector<Index>& reordered = scratch_;
  reordered.resize(size_);
  const auto assign = [&](Index row, Index position, double pivot) {
    slot_of_row_[row] = slots_;
    row_of_slot_[slots_] = row;
    old_position_[slots_] = position;
    reordered[slots_] = pivot != 0 ? basis[position] : a_.cols + row;
    inverse_pivot_[slots_++] = pivot != 0 ? 1 / pivot : 1;
  };
  for (const auto& pivot : singletons_.pivots()) assign(pivot.row, pivot.position, pivot.value);
  for (const auto& step : nucleus_.steps) {
    assign(nucleus_rows_[step.row], nucleus_positions_[step.col], step.pivot);
  }
  basis.swap(reordered);
  std::iota(slot_of_position_.begin(), slot_of_position_.end(), 0);
  std::iota(position_of_slot_.begin(), position_of_slot_.begin() + size_, 0);
}

void SparseLu::build_singleton_columns(std::span<const Index> basis) {
  for (Index slot = singletons_.unit_columns(); slot < std::ssize(singletons_.pivots()); ++slot) {
    const Index begin = a_.start[basis[slot]];
    const Index end = a_.start[basis[slot] + 1];
    const auto copy_side = [&](Triangle& triangle, bool above) {
      triangle.build(slot, end - begin, [&](auto add) {
        for (Index k = begin; k < end; ++k) {
          const Index target = slot_of_row_[a_.index[k]];
          if (above ? target < slot : target > slot)
            add(target, a_.value[k] * inverse_pivot_[slot]);
        }
      });
    };
    copy_side(upper_cols_, true);
    if (slot >= singletons_.first_row_singleton()) copy_side(lower_cols_, false);
  }
}

void SparseLu::build_nucleus_columns(std::span<const Index> basis) {
  const auto order = static_cast<Index>(nucleus_.steps.size());
  const Index first_slot = size_ - order;
  std::vector<Index>& counts = scratch_;
  counts.assign(order, 0);
  for (const Entry& entry : nucleus_.upper) ++counts[entry.index];
  nucleus_upper_.reset(order);
  for (Index j = 0; j < order; ++j) nucleus_upper_.open(j, counts[j]);

  Index next_lower = 0;
  Index next_upper = 0;
  for (Index slot = first_slot; slot < size_; ++slot) {
    const PivotSequence::Step& step = nucleus_.steps[slot - first_slot];
    for (; next_upper < step.upper_end; ++next_upper) {
      const Entry entry = nucleus_.upper[next_upper];
      nucleus_upper_.push_in_room(entry.index, {entry.value, slot});
    }
    lower_cols_.build(slot, step.lower_end - next_lower, [&](auto add) {
      for (; next_lower < step.lower_end; ++next_lower) {
        const Entry entry = nucleus_.lower[next_lower];
        add(slot_of_row_[nucleus_rows_[entry.index]], entry.value);
      }
    });
    if (step.pivot == 0) continue;
    const Index begin = a_.start[basis[slot]];
    const Index end = a_.start[basis[slot] + 1];
    const double scale = inverse_pivot_[slot];
    upper_cols_.build(slot, end - begin + counts[step.col], [&](auto add) {
      for (Index k = begin; k < end; ++k) {
        const Index target = slot_of_row_[a_.index[k]];
        if (target < first_slot) add(target, a_.value[k] * scale);
      }
      for (const Entry& entry : nucleus_upper_[step.col]) add(entry.index, entry.value * scale);
    });
  }
}

}  // namespace infimum::linalg
