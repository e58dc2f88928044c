// SparseLu: solves. Each is an ascending and a descending sweep, in one of three ways: tracked,
// which visits nonzeros only; untracked, which tests every list's slot; or flat, which tests
// nothing.
#include <algorithm>
#include <type_traits>
#include <utility>

#include "linalg/lu/sparse_lu.hpp"

namespace infimum::linalg {
namespace {

/// Below this density, tracking the pattern costs less than testing every slot.
constexpr double kTrackedDensity = 0.15;
/// Two solves share their sweeps unless one is denser than the other by this factor.
constexpr double kPairedImbalance = 3;
constexpr double kAlwaysPairedDensity = 0.02;
/// The usual share of U that lies outside the rows of unit columns.
constexpr double kCoreShare = 0.5;
/// Visiting a list costs as much as this many entries, mostly in mispredicted branches.
constexpr double kListWork = 10;
/// Part of that would be spent without the update, too.
constexpr std::int64_t kUpdateListWork = 4;
/// The weight of the latest solve in a history.
constexpr double kHistoryWeight = 0.1;

std::int64_t work_of(SweepCount count) {
  return count.entries + static_cast<std::int64_t>(kListWork) * count.slots;
}

double first_lane(double value) {
  return value;
}
double first_lane(DoublePair value) {
  return value[0];
}

/// Appends to a PackedVector without a branch: every entry is written, and kept if significant.
class Packer {
 public:
  Packer(PackedVector& vector, double zero)
      : index_(vector.index.data()), value_(vector.value.data()), zero_(zero) {}
  void offer(Index index, double value) {
    index_[count_] = index;
    value_[count_] = value;
    count_ += static_cast<Index>(is_significant(value, zero_));
  }
  [[nodiscard]] Index count() const { return count_; }

 private:
  Index* index_;
  double* value_;
  double zero_;
  Index count_ = 0;
};

}  // namespace

void SparseLu::record(double& density, Index nonzeros) const {
  density += kHistoryWeight * (nonzeros / (size_ + 1.0) - density);
}

void SparseLu::record_sample(double& density, const double* x) const {
  const Index stride = 1 + slots_ / 64;
  Index nonzeros = 0;
  for (Index slot = slots_ % stride; slot < slots_; slot += stride) {
    nonzeros += static_cast<Index>(is_significant(x[slot]));
  }
  record(density, nonzeros * stride);
}

bool SparseLu::flat_pays(const Triangle& triangle, double density) const {
  const double entries = triangle.built_entries();
  return updates() > 0 && entries < density * (entries + kListWork * triangle.built_lists());
}

void SparseLu::flatten_upper() {
  if (upper_is_flat_) return;
  upper_core_.assign(upper_cols_, size_, unit_columns_, size_);
  upper_fringe_.assign(upper_cols_, size_, 0, unit_columns_);
  upper_is_flat_ = true;
}

template <class Value>
void SparseLu::scatter_rows(const PackedVector& rhs, Value lane, Value* x) {
  for (Index k = 0; k < rhs.count; ++k) {
    const Index slot = slot_of_row_[rhs.index[k]];
    x[slot] += lane * rhs.value[k];
    pattern_.insert(slot);
  }
}

template <bool kDrain, class Visit>
[[gnu::always_inline]] inline void SparseLu::for_each_slot(bool tracked, Visit&& visit) {
  const Index slots = slots_;
  if (tracked) {
    pattern_.for_each<kDrain>(slots, visit);
  } else {
    for (Index slot = 0; slot < slots; ++slot) visit(slot);
    if (kDrain) pattern_.clear();
  }
}

template <class Value>
void SparseLu::sweep_up(const Triangle& triangle, bool tracked, Value* x) {
  total_work_ +=
      work_of(tracked ? triangle.solve<Sweep::ascending, true>(0, slots_, x, pattern_, zero_)
                      : triangle.solve<Sweep::ascending, false>(0, slots_, x, pattern_, zero_));
}

/// Sweeps the slots of the updates, and then the factored ones down to `first`.
template <class Value>
void SparseLu::sweep_down_lists(const Triangle& triangle, bool tracked, Index first, Value* x) {
  const auto sweep = [&](Index from, Index to) {
    return tracked ? triangle.solve<Sweep::descending, true>(from, to, x, pattern_, zero_)
                   : triangle.solve<Sweep::descending, false>(from, to, x, pattern_, zero_);
  };
  const SweepCount count = sweep(size_, slots_);
  update_work_ += count.entries + kUpdateListWork * count.slots;
  total_work_ += work_of(count) + (tracked ? slots_ / 64 : 3 * std::int64_t{slots_}) +
                 (first < size_ ? work_of(sweep(first, size_)) : triangle.built_entries());
}

/// x = (L U)⁻¹ x. True if pattern_ covers the result.
template <class Value>
bool SparseLu::forward(Value* x, bool keep_spike, SolveHistory& history) {
  const bool half_tracked = history.half_way < kTrackedDensity;
  sweep_up(lower_cols_, half_tracked, x);
  if (keep_spike) {
    const double* inverse_pivot = inverse_pivot_.data();
    Packer spike(spike_, zero_);
    Index nonzeros = 0;
    for_each_slot<false>(half_tracked, [&](Index slot) {
      spike.offer(slot, first_lane(x[slot]) * static_cast<double>(inverse_pivot[slot] != 0));
      nonzeros += static_cast<Index>(is_significant(x[slot]));
    });
    spike_.count = spike.count();
    record(history.half_way, nonzeros);
  }
  const bool tracked = half_tracked && history.result < kTrackedDensity;
  const bool flat = !tracked && flat_pays(upper_cols_, history.result);
  sweep_down_lists(upper_cols_, tracked, flat ? size_ : 0, x);
  if (flat) {
    flatten_upper();
    upper_core_.solve(x);
    upper_fringe_.solve(x);
  }
  return tracked;
}

/// Moves D⁻¹ x into `result`. Returns the number of slots that held anything.
template <class Value>
Index SparseLu::gather_positions(Value* x, bool tracked, PackedVector& result, double* companion) {
  const double* inverse_pivot = inverse_pivot_.data();
  const Index* position = position_of_slot_.data();
  result.reserve(size_);
  Packer packer(result, zero_);
  Index companions = 0;
  for_each_slot<true>(tracked, [&](Index slot) {
    const Value value = x[slot] * inverse_pivot[slot];
    x[slot] = Value{};
    if constexpr (std::is_same_v<Value, DoublePair>) {
      companion[packer.count()] = value[1];
      companions += static_cast<Index>(is_significant(value[1]));
    }
    packer.offer(position[slot], first_lane(value));
  });
  result.count = packer.count();
  return companions;
}

void SparseLu::solve_single(const PackedVector& rhs, bool keep_spike, PackedVector& result,
                            SolveHistory& history) {
  scatter_rows(rhs, 1.0, work_.data());
  const bool tracked = forward(work_.data(), keep_spike, history);
  gather_positions(work_.data(), tracked, result, nullptr);
  record(history.result, result.count);
  if (!keep_spike) history.half_way = history.result;
}

/// values[k] = (B⁻¹ rhs)[wanted.index[k]]. Nothing depends on the slot of a unit column, so those
/// are worked out only where they are wanted.
void SparseLu::solve_at(const PackedVector& rhs, const PackedVector& wanted, double* values,
                        SolveHistory& history) {
  double* x = work_.data();
  const bool tracked = history.result < kTrackedDensity;
  const bool flat = !tracked && flat_pays(upper_cols_, history.result / kCoreShare);
  scatter_rows(rhs, 1.0, x);
  sweep_up(lower_cols_, tracked, x);
  if (flat) {
    flatten_upper();
    sweep_down_lists(upper_cols_, false, size_, x);
    upper_core_.solve(x);
    for (const Index slot : retired_) x[slot] = 0;
  } else {
    sweep_down_lists(upper_cols_, tracked, 0, x);
  }
  for (Index k = 0; k < wanted.count; ++k) {
    const Index slot = slot_of_position_[wanted.index[k]];
    double value = x[slot];
    if (flat && slot < unit_columns_) {
      for (const Entry& entry : upper_rows_[slot]) {
        if (entry.index >= size_) break;  // The updates have been swept in full.
        value -= entry.value * x[entry.index];
      }
    }
    values[k] = value * inverse_pivot_[slot];
  }
  if (tracked) {
    Index nonzeros = 0;
    pattern_.for_each<true>(slots_, [&](Index slot) {
      x[slot] = 0;
      ++nonzeros;
    });
    record(history.result, nonzeros);
  } else {
    record_sample(history.result, x);
    std::fill_n(x, slots_, 0.0);
    pattern_.clear();
  }
}

void SparseLu::ftran(const PackedVector& rhs, PackedVector& result, SolveHistory& history) {
  solve_single(rhs, false, result, history);
}

void SparseLu::ftran_entering(const PackedVector& column, PackedVector& result,
                              SolveHistory& history) {
  solve_single(column, true, result, history);
}

void SparseLu::ftran_entering(const PackedVector& column, const PackedVector& other,
                              PackedVector& result, std::vector<double>& companion,
                              SolveHistory& history, SolveHistory& other_history) {
  companion.resize(static_cast<std::size_t>(size_) + 1);
  if (other_history.result > kPairedImbalance * history.result &&
      other_history.result > kAlwaysPairedDensity) {
    solve_single(column, true, result, history);
    solve_at(other, result, companion.data(), other_history);
    return;
  }
  pair_work_.resize(capacity_);
  DoublePair* x = pair_work_.data();
  scatter_rows(column, DoublePair{1, 0}, x);
  scatter_rows(other, DoublePair{0, 1}, x);
  const bool tracked = forward(x, true, other_history);
  record(other_history.result, gather_positions(x, tracked, result, companion.data()));
  record(history.result, result.count);
}

double SparseLu::prepare_entering(const PackedVector& column) {
  double* x = work_.data();
  scatter_rows(column, 1.0, x);
  sweep_up(lower_cols_, true, x);
  double pivot = 0;
  for (Index k = 0; k < leaving_row_.count; ++k)
    pivot += leaving_row_.value[k] * x[leaving_row_.index[k]];
  Packer spike(spike_, zero_);
  for_each_slot<true>(true, [&](Index slot) {
    spike.offer(slot, std::exchange(x[slot], 0.0) * static_cast<double>(inverse_pivot_[slot] != 0));
  });
  spike_.count = spike.count();
  return pivot;
}

/// Leaves (U D)⁻ᵀ rhs in the work vector and in leaving_row_. True if pattern_ covers it.
bool SparseLu::begin_btran(const PackedVector& rhs, SolveHistory& history) {
  double* x = work_.data();
  const double* inverse_pivot = inverse_pivot_.data();
  for (Index k = 0; k < rhs.count; ++k) {
    const Index slot = slot_of_position_[rhs.index[k]];
    x[slot] += rhs.value[k] * inverse_pivot[slot];
    pattern_.insert(slot);
  }
  const bool half_tracked = history.half_way < kTrackedDensity;
  sweep_up(upper_rows_, half_tracked, x);
  Packer half_way(leaving_row_, zero_);
  for_each_slot<false>(half_tracked, [&](Index slot) {
    x[slot] *= static_cast<double>(inverse_pivot[slot] != 0);
    half_way.offer(slot, x[slot]);
  });
  leaving_row_.count = half_way.count();
  record(history.half_way, leaving_row_.count);
  return half_tracked;
}

double SparseLu::prepare_leaving(Index position, SolveHistory& history) {
  leaving_row_.assign_unit(position);
  const bool tracked = begin_btran(leaving_row_, history);
  double* x = work_.data();
  double pivot = 0;
  for (Index k = 0; k < spike_.count; ++k) pivot += spike_.value[k] * x[spike_.index[k]];
  for_each_slot<true>(tracked, [x](Index slot) { x[slot] = 0; });
  return pivot;
}

void SparseLu::btran(const PackedVector& rhs, PackedVector& result, SolveHistory& history) {
  double* x = work_.data();
  const bool half_tracked = begin_btran(rhs, history);
  const bool tracked = half_tracked && history.result < kTrackedDensity;
  const bool flat = !tracked && flat_pays(lower_rows_, history.result);
  sweep_down_lists(lower_rows_, tracked, flat ? size_ : 0, x);
  if (flat) {
    if (!std::exchange(lower_is_flat_, true)) lower_flat_.assign(lower_rows_, size_, 0, size_);
    lower_flat_.solve(x);
  }

  result.reserve(size_);
  Packer packer(result, zero_);
  const Index* row = row_of_slot_.data();
  const Index size = size_;
  for_each_slot<true>(tracked, [&](Index slot) {
    if (slot < size) packer.offer(row[slot], x[slot]);
    x[slot] = 0;
  });
  result.count = packer.count();
  record(history.result, result.count);
}

void SparseLu::btran_row(Index position, PackedVector& result, SolveHistory& history) {
  result.assign_unit(position);
  btran(result, result, history);
}

}  // namespace infimum::linalg
