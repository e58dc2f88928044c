#include "lp/tableau/state.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"

namespace infimum::lp::tableau {
namespace {

using linalg::dense_kernels;

template <class Value>
void join(std::vector<Value>& all, const std::vector<Value>& of_cols,
          const std::vector<Value>& of_rows) {
  all = of_cols;
  all.insert(all.end(), of_rows.begin(), of_rows.end());
}

/// (-Aᵀw, w) for a random w.
std::vector<double> random_row_combination(const SparseMatrix& a) {
  Random random;
  std::vector<double> probe(a.cols + a.rows);
  double* const w = probe.data() + a.cols;
  for (Index i = 0; i < a.rows; ++i) w[i] = (1 + random.fraction()) * (2 * random.below(2) - 1);
  for (Index j = 0; j < a.cols; ++j) {
    double sum = 0;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) sum += a.value[k] * w[a.index[k]];
    probe[j] = -sum;
  }
  return probe;
}

}  // namespace

State::State(const LinearProgram& model, Index delay, TaskPool& pool)
    : lp(model),
      point(variables()),
      tableau(lp.rows(), lp.cols(), delay, pool),
      factor(lp.matrix, pool),
      probe_(random_row_combination(lp.matrix)) {}

void State::load(const Basis* start) {
  if (start != nullptr) {
    join(status, start->cols, start->rows);
  } else {
    status.assign(lp.cols(), BasisStatus::at_zero);
    status.resize(variables(), BasisStatus::basic);
  }
  restore_costs();
  restore_bounds();
  rebuild();
}

void State::restore_costs() {
  cost = lp.cost;
  cost.resize(variables());
}

void State::restore_bounds() {
  join(lower, lp.col_lower, lp.row_lower);
  join(upper, lp.col_upper, lp.row_upper);
  for (Index v = 0; v < variables(); ++v) {
    if (status[v] != BasisStatus::basic) place(v, status[v]);
  }
}

bool State::is_fixed_in_model(Index variable) const {
  const Index row = variable - lp.cols();
  return row < 0 ? lp.col_lower[variable] == lp.col_upper[variable]
                 : lp.row_lower[row] == lp.row_upper[row];
}

/// At the bound wished for if that is finite, or else at the bound nearest to zero.
void State::place(Index variable, BasisStatus wish) {
  const double low = lower[variable];
  const double high = upper[variable];
  const bool can_be_met = (wish == BasisStatus::at_lower && std::isfinite(low)) ||
                          (wish == BasisStatus::at_upper && std::isfinite(high));
  if (!can_be_met)
    wish = std::abs(low) <= std::abs(high) ? BasisStatus::at_lower : BasisStatus::at_upper;
  const double bound = wish == BasisStatus::at_lower ? low : high;
  status[variable] = std::isfinite(bound) ? wish : BasisStatus::at_zero;
  point[variable] = std::isfinite(bound) ? bound : 0;
}

bool State::factor_basis() {
  if (is_factored_) return true;
  const std::vector<Index> dependent = factor.factor(status);
  is_factored_ = true;
  for (const Index v : dependent) place(v, BasisStatus::at_zero);
  for (const Index v : factor.basic_variables()) status[v] = BasisStatus::basic;
  return dependent.empty();
}

void State::rebuild() {
  factor_basis();
  basic.variable = factor.basic_variables();
  nonbasic.variable.clear();
  for (Index v = 0; v < variables(); ++v) {
    if (status[v] != BasisStatus::basic && !is_fixed_in_model(v)) nonbasic.variable.push_back(v);
  }
  basic.fit();
  nonbasic.fit();
  basic_probe_.clear();
  for (const Index v : basic.variable) basic_probe_.push_back(probe_[v]);
  solve_sides();
  factor.fill_tableau(tableau.reset(nonbasic.size()), nonbasic.variable);
  pivots_since_rebuild_ = 0;
}

void State::refresh() {
  if (factor_basis()) {
    solve_sides();
  } else {
    rebuild();
  }
}

void State::solve_sides() {
  factor.solve_primal(point);
  reduced_costs = factor.solve_dual(cost);
  for (Index row = 0; row < basic.size(); ++row) {
    basic.value[row] = point[basic.variable[row]];
    bound_row(row);
  }
  for (Index col = 0; col < nonbasic.size(); ++col) {
    nonbasic.value[col] = reduced_costs[nonbasic.variable[col]];
    bound_column(col);
  }
}

void State::reprice() {
  std::vector<double> basic_cost;
  basic_cost.reserve(basic.size());
  for (const Index v : basic.variable) basic_cost.push_back(cost[v]);
  for (Index col = 0; col < nonbasic.size(); ++col) {
    nonbasic.value[col] = cost[nonbasic.variable[col]];
  }
  tableau.add_rows(nonbasic.value, basic_cost);
}

void State::bound_row(Index row) {
  basic.lower[row] = lower[basic.variable[row]];
  basic.upper[row] = upper[basic.variable[row]];
  basic.toll[row] = kInfinity;
}

/// A variable that can rise needs a reduced cost >= 0, and one that can fall needs one <= 0.
void State::bound_column(Index col) {
  const Index v = nonbasic.variable[col];
  const double range = upper[v] - lower[v];
  nonbasic.lower[col] = range > 0 && status[v] != BasisStatus::at_upper ? 0 : -kInfinity;
  nonbasic.upper[col] = range > 0 && status[v] != BasisStatus::at_lower ? 0 : kInfinity;
  nonbasic.toll[col] = range;
}

void State::place_column(Index col, BasisStatus where) {
  place(nonbasic.variable[col], where);
  bound_column(col);
}

void State::flip(std::span<const Index> cols) {
  if (cols.empty()) return;
  flip_amounts_.clear();
  for (const Index col : cols) {
    const Index v = nonbasic.variable[col];
    const double before = point[v];
    place_column(
        col, status[v] == BasisStatus::at_lower ? BasisStatus::at_upper : BasisStatus::at_lower);
    flip_amounts_.push_back(point[v] - before);
  }
  tableau.add_columns(basic.value, cols, flip_amounts_);
}

void State::exchange(const Exchange& pivot) {
  const Index entering = nonbasic.variable[pivot.col];
  const Index leaving = basic.variable[pivot.row];
  const double dual_step = nonbasic.value[pivot.col] / pivot.col_entries[pivot.row];
  dense_kernels().add_scaled(basic.value, pivot.step, pivot.col_entries.data());
  dense_kernels().add_scaled(nonbasic.value, -dual_step, pivot.row_entries.data());

  status[entering] = BasisStatus::basic;
  basic.variable[pivot.row] = entering;
  basic.value[pivot.row] = point[entering] + pivot.step;
  basic_probe_[pivot.row] = probe_[entering];
  bound_row(pivot.row);

  status[leaving] = pivot.leaves_to;
  point[leaving] = pivot.rest;
  nonbasic.variable[pivot.col] = leaving;
  nonbasic.value[pivot.col] = dual_step;
  bound_column(pivot.col);

  is_factored_ = false;
  ++pivots_since_rebuild_;
  tableau.pivot(pivot.row, pivot.col);
  if (is_fixed_in_model(leaving)) {
    nonbasic.remove(pivot.col);
    tableau.remove_column(pivot.col);
  }
}

double State::column_error(Index col, std::span<const double> entries) const {
  const double own = probe_[nonbasic.variable[col]];
  const linalg::SignedSum sum = dense_kernels().dot(entries, basic_probe_.data());
  return std::abs(sum.total + own) / (1 + sum.magnitude + std::abs(own));
}

std::vector<double> State::current_point() const {
  std::vector<double> all = point;
  for (Index row = 0; row < basic.size(); ++row) all[basic.variable[row]] = basic.value[row];
  return all;
}

}  // namespace infimum::lp::tableau
