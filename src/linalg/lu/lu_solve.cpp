// SparseLu: solves and updates.
#include <type_traits>

#include "linalg/lu/sparse_lu.hpp"

namespace infimum::linalg {
namespace {

/// Below this density, tracking the pattern costs less than testing every slot.
constexpr double kSparseDensity = 0.2;
/// The descending sweeps count their work on updates; the ascending ones do about as much again.
constexpr double kUpdateWorkFactor = 2;

bool is_sparse(const DensityEstimate& density) {
  return density.value() < kSparseDensity;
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
  explicit Packer(PackedVector& vector)
      : index_(vector.index.data()), value_(vector.value.data()) {}
  void offer(Index index, double value) {
    index_[count_] = index;
    value_[count_] = value;
    count_ += static_cast<Index>(is_significant(value));
  }
  [[nodiscard]] Index count() const { return count_; }

 private:
  Index* index_;
  double* value_;
  Index count_ = 0;
};

}  // namespace

template <bool kSparse, bool kDrain, class Visit>
void SparseLu::for_each_slot(Visit&& visit) {
  const Index slots = slots_;
  if constexpr (kSparse) {
    pattern_.for_each<kDrain>(slots, visit);
  } else {
    for (Index slot = 0; slot < slots; ++slot) visit(slot);
    if (kDrain) pattern_.assign_empty(capacity_);
  }
}

template <bool kSparse, class Value>
void SparseLu::forward(Value* x, bool keep_spike, PackedVector& result, double* companion,
                       DensityEstimate& density) {
  const double* inverse_pivot = inverse_pivot_.data();
  const Index* position = position_of_slot_.data();
  lower_cols_.solve<Sweep::ascending, kSparse>(slots_, x, pattern_, size_);
  if (keep_spike) {
    Packer spike(spike_);
    for_each_slot<kSparse, false>([&](Index slot) {
      spike.offer(slot, first_lane(x[slot]) * static_cast<double>(inverse_pivot[slot] != 0));
    });
    spike_.count = spike.count();
  }
  update_work_ += upper_cols_.solve<Sweep::descending, kSparse>(slots_, x, pattern_, size_);

  result.reserve(size_);
  Packer packer(result);
  Index nonzeros = 0;
  for_each_slot<kSparse, true>([&](Index slot) {
    const Value value = x[slot] * inverse_pivot[slot];
    x[slot] = Value{};
    if constexpr (std::is_same_v<Value, DoublePair>) companion[packer.count()] = value[1];
    packer.offer(position[slot], first_lane(value));
    nonzeros += static_cast<Index>(is_significant(value));
  });
  result.count = packer.count();
  density.record(nonzeros, size_);
}

template <bool kSparse>
void SparseLu::backward(const PackedVector& rhs, PackedVector& result) {
  double* x = work_.data();
  const double* inverse_pivot = inverse_pivot_.data();
  const Index* row = row_of_slot_.data();
  for (Index k = 0; k < rhs.count; ++k) {
    const Index slot = slot_of_position_[rhs.index[k]];
    x[slot] += rhs.value[k] * inverse_pivot[slot];
    pattern_.insert(slot);
  }
  upper_rows_.solve<Sweep::ascending, kSparse>(slots_, x, pattern_, size_);
  Packer half_way(leaving_row_);
  for_each_slot<kSparse, false>([&](Index slot) {
    x[slot] *= static_cast<double>(inverse_pivot[slot] != 0);
    half_way.offer(slot, x[slot]);
  });
  leaving_row_.count = half_way.count();
  update_work_ += lower_rows_.solve<Sweep::descending, kSparse>(slots_, x, pattern_, size_);

  result.reserve(size_);
  Packer packer(result);
  const Index size = size_;
  for_each_slot<kSparse, true>([&](Index slot) {
    if (slot < size) packer.offer(row[slot], x[slot]);
    x[slot] = 0;
  });
  result.count = packer.count();
}

void SparseLu::solve_single(const PackedVector& rhs, bool keep_spike, PackedVector& result,
                            DensityEstimate& density) {
  for (Index k = 0; k < rhs.count; ++k) {
    const Index slot = slot_of_row_[rhs.index[k]];
    work_[slot] += rhs.value[k];
    pattern_.insert(slot);
  }
  if (is_sparse(density)) {
    forward<true>(work_.data(), keep_spike, result, nullptr, density);
  } else {
    forward<false>(work_.data(), keep_spike, result, nullptr, density);
  }
}

void SparseLu::solve(const PackedVector& rhs, PackedVector& result, DensityEstimate& density) {
  solve_single(rhs, false, result, density);
}

void SparseLu::solve_entering(const PackedVector& column, PackedVector& result,
                              DensityEstimate& density) {
  solve_single(column, true, result, density);
}

void SparseLu::solve_entering(const PackedVector& column, const PackedVector& other,
                              PackedVector& result, std::vector<double>& companion,
                              DensityEstimate& density) {
  pair_work_.resize(capacity_);
  companion.resize(static_cast<std::size_t>(size_) + 1);
  const auto scatter = [&](const PackedVector& rhs, DoublePair lane) {
    for (Index k = 0; k < rhs.count; ++k) {
      const Index slot = slot_of_row_[rhs.index[k]];
      pair_work_[slot] += lane * rhs.value[k];
      if (is_sparse(density)) pattern_.insert(slot);
    }
  };
  scatter(column, DoublePair{1, 0});
  scatter(other, DoublePair{0, 1});
  if (is_sparse(density)) {
    forward<true>(pair_work_.data(), true, result, companion.data(), density);
  } else {
    forward<false>(pair_work_.data(), true, result, companion.data(), density);
  }
}

void SparseLu::solve_transposed(const PackedVector& rhs, PackedVector& result,
                                DensityEstimate& density) {
  if (is_sparse(density)) {
    backward<true>(rhs, result);
  } else {
    backward<false>(rhs, result);
  }
  density.record(result.count, size_);
}

void SparseLu::solve_leaving(Index position, PackedVector& result, DensityEstimate& density) {
  result.assign_unit(position);
  solve_transposed(result, result, density);
}

void SparseLu::update(Index position, double pivot) {
  const Index retired = slot_of_position_[position];
  const Index slot = slots_++;
  const double old_pivot = 1 / inverse_pivot_[retired];
  const double inverse_pivot = 1 / (old_pivot * pivot);

  // The new row is old_pivot × leaving_row_ · U D: the retired row with all but its pivot
  // cancelled.
  lower_rows_.build(slot, leaving_row_.count + 1, [&](auto add) {
    add(retired, -1.0);
    for (Index k = 0; k < leaving_row_.count; ++k) {
      const Index source = leaving_row_.index[k];
      if (source != retired) add(source, -old_pivot * leaving_row_.value[k]);
    }
  });
  for (const Entry& entry : lower_rows_[slot]) lower_cols_.append(entry.index, {entry.value, slot});

  upper_cols_.build(slot, spike_.count, [&](auto add) {
    for (Index k = 0; k < spike_.count; ++k) {
      if (spike_.index[k] != retired) add(spike_.index[k], spike_.value[k] * inverse_pivot);
    }
  });
  for (const Entry& entry : upper_cols_[slot]) upper_rows_.append(entry.index, {entry.value, slot});

  upper_cols_.silence(retired);
  upper_rows_.silence(retired);
  inverse_pivot_[retired] = 0;
  inverse_pivot_[slot] = inverse_pivot;
  slot_of_position_[position] = slot;
  position_of_slot_[slot] = position;
}

bool SparseLu::is_worn(std::int64_t other_work) const {
  return slots_ == capacity_ || kUpdateWorkFactor * static_cast<double>(update_work_) >
                                    static_cast<double>(factor_work_ + other_work);
}

}  // namespace infimum::linalg
