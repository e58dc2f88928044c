// SparseLu: the Forrest-Tomlin update.
#include "linalg/lu/sparse_lu.hpp"

namespace infimum::linalg {
namespace {

/// The descending sweeps count their work on updates; the ascending ones add about half as much.
constexpr double kUpdateWorkFactor = 1.5;

}  // namespace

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
  if (upper_is_flat_) {
    upper_core_.silence(retired);
    upper_fringe_.silence(retired);
  }
  retired_.push_back(retired);
  inverse_pivot_[retired] = 0;
  inverse_pivot_[slot] = inverse_pivot;
  slot_of_position_[position] = slot;
  position_of_slot_[slot] = position;
}

bool SparseLu::needs_refactor(std::int64_t other_work) const {
  return slots_ == capacity_ || kUpdateWorkFactor * static_cast<double>(update_work_) >
                                    static_cast<double>(factor_work_ + other_work);
}

}  // namespace infimum::linalg
