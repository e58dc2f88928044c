// The LU factors of a simplex basis, with Forrest-Tomlin updates (Forrest and Tomlin, 1972).
//
// B = L U D, with L and U unit triangular, is stored in pivot order: the k-th pivot lives in slot
// k. An update retires the slot of the leaving column and opens a new last one. Its row
// transformation is one more row of L and its spike one more column of U, so every solve stays two
// triangular sweeps. Entries that point at a retired slot are left in place, and what they produce
// is ignored.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linalg/lu/flat_sweep.hpp"
#include "linalg/lu/markowitz.hpp"
#include "linalg/lu/singletons.hpp"
#include "linalg/lu/triangle.hpp"
#include "linalg/sparse/packed_vector.hpp"

namespace infimum::linalg {

/// How dense one kind of solve has been lately, which picks the sweeps for the next.
struct SolveHistory {
  explicit SolveHistory(double density = 0) : half_way(density), result(density) {}

  double half_way;  ///< The share of nonzeros after the first sweep.
  double result;
};

/// All that a factorisation or an update leaves behind, so that a copy can bring it back.
class LuFactors {
  friend class SparseLu;

  Index slots_ = 0;
  Index unit_columns_ = 0;  ///< They have the first slots.
  Triangle lower_cols_;
  Triangle lower_rows_;
  Triangle upper_cols_;
  Triangle upper_rows_;
  // Made on first use: the factored part of U, split at the unit columns, and that of L.
  FlatSweep upper_core_;
  FlatSweep upper_fringe_;
  FlatSweep lower_flat_;
  bool upper_is_flat_ = false;
  bool lower_is_flat_ = false;
  std::vector<Index> retired_;
  std::vector<double> inverse_pivot_;  ///< By slot; 0 marks a retired one.
  std::vector<Index> slot_of_row_;
  std::vector<Index> row_of_slot_;
  std::vector<Index> slot_of_position_;
  std::vector<Index> position_of_slot_;
  std::int64_t factor_work_ = 0;
  std::int64_t update_work_ = 0;
};

class SparseLu : private LuFactors {
 public:
  static constexpr double kDefaultThreshold = 0.1;

  /// Variable v is column v of `a`, or the unit column v - a.cols. `a` must outlive this object.
  explicit SparseLu(const SparseMatrix& a);

  /// Factors the basis of the given distinct variables, and reorders them into pivot order: the
  /// variable now at position p was at old_position()[p]. A dependent variable gives way to a unit
  /// column. A Halt from the pool leaves `basis` as it was and the factors unusable.
  void factor(std::vector<Index>& basis, TaskPool& pool, double threshold = kDefaultThreshold);
  [[nodiscard]] const std::vector<Index>& old_position() const { return old_position_; }

  // Right-hand sides may repeat an index; the values add up. `result` may be the right-hand side.

  /// result = B⁻¹ rhs.
  void ftran(const PackedVector& rhs, PackedVector& result, SolveHistory& history);
  /// result = B⁻ᵀ rhs.
  void btran(const PackedVector& rhs, PackedVector& result, SolveHistory& history);

  /// ftran() for the column that is about to enter.
  void ftran_entering(const PackedVector& column, PackedVector& result, SolveHistory& history);
  /// The same, and companion[k] = (B⁻¹ other)[result.index[k]].
  void ftran_entering(const PackedVector& column, const PackedVector& other, PackedVector& result,
                      std::vector<double>& companion, SolveHistory& history,
                      SolveHistory& other_history);
  /// Half of ftran_entering(), after btran_row(): enough for update(), whose pivot it returns.
  [[nodiscard]] double prepare_entering(const PackedVector& column);
  /// Half of btran_row(), after ftran_entering(): enough for update(), whose pivot it returns.
  [[nodiscard]] double prepare_leaving(Index position, SolveHistory& history);
  /// Row `position` of B⁻¹, for the variable that is about to leave.
  void btran_row(Index position, PackedVector& result, SolveHistory& history);
  /// Puts the last entering column at the last leaving position. `pivot` is that entry of its
  /// solve.
  void update(Index position, double pivot);

  /// In a solve, a smaller number is taken for rounding and feeds no other.
  void set_zero(double zero) { zero_ = zero; }

  [[nodiscard]] const LuFactors& factors() const { return *this; }
  /// Takes back what factors() gave.
  void restore(const LuFactors& factors) { LuFactors::operator=(factors); }

  [[nodiscard]] bool is_usable() const { return slots_ >= size_; }
  [[nodiscard]] Index updates() const { return slots_ - size_; }
  /// True once no update fits, or the updates have slowed the solves by as much as it costs to
  /// factor afresh and to do `other_work`, in entries visited.
  [[nodiscard]] bool needs_refactor(std::int64_t other_work) const;
  /// Of all factorisations and solves so far, in entries visited.
  [[nodiscard]] std::int64_t work() const { return total_work_; }
  [[nodiscard]] std::int64_t nonzeros() const {
    return lower_cols_.storage() + upper_cols_.storage();
  }

 private:
  void load_nucleus(std::span<const Index> basis);
  void assign_slots(std::vector<Index>& basis);
  void build_singleton_columns(std::span<const Index> basis);
  void build_nucleus_columns(std::span<const Index> basis);

  template <class Value>
  void scatter_rows(const PackedVector& rhs, Value lane, Value* x);
  template <bool kDrain, class Visit>
  void for_each_slot(bool tracked, Visit&& visit);
  template <class Value>
  void sweep_up(const Triangle& triangle, bool tracked, Value* x);
  template <class Value>
  void sweep_down_lists(const Triangle& triangle, bool tracked, Index first, Value* x);
  template <class Value>
  bool forward(Value* x, bool keep_spike, SolveHistory& history);
  bool begin_btran(const PackedVector& rhs, SolveHistory& history);
  template <class Value>
  Index gather_positions(Value* x, bool tracked, PackedVector& result, double* companion);
  void solve_single(const PackedVector& rhs, bool keep_spike, PackedVector& result,
                    SolveHistory& history);
  void solve_at(const PackedVector& rhs, const PackedVector& wanted, double* values,
                SolveHistory& history);
  [[nodiscard]] bool flat_pays(const Triangle& triangle, double density) const;
  void flatten_upper();
  void record(double& density, Index nonzeros) const;
  void record_sample(double& density, const double* x) const;

  const SparseMatrix& a_;
  Index size_;
  Index capacity_;  ///< Slots: one for each row, and one for each update that fits.

  std::vector<Index> old_position_;
  std::int64_t total_work_ = 0;
  double zero_ = kSolveZero;

  // Zero, and empty, between solves.
  std::vector<double> work_;
  std::vector<DoublePair> pair_work_;
  BitSet pattern_;

  PackedVector spike_;        ///< L⁻¹ × the entering column, by slot.
  PackedVector leaving_row_;  ///< The leaving row of (U D)⁻¹, by slot.

  Singletons singletons_;
  Markowitz markowitz_;
  PivotSequence nucleus_;
  ListPool<Entry> nucleus_upper_;  ///< The nucleus's part of U by its columns.
  std::vector<Index> nucleus_rows_;
  std::vector<Index> nucleus_positions_;
  std::vector<Index> scratch_;
};

}  // namespace infimum::linalg
