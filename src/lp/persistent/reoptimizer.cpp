#include "lp/persistent/reoptimizer.hpp"

#include <tuple>
#include <utility>

#include "lp/simplex/dual_bound.hpp"

namespace infimum::lp {
namespace {

/// Updates of this size in all leave errors of about a ten-thousandth of the tolerance.
constexpr double kMostDriftPerTolerance = 1e12;
/// Sums with a value are off by about this share of it.
constexpr double kValueRounding = 1e-15;

}  // namespace

Reoptimizer::Reoptimizer(LinearProgram lp, const Basis& basis, std::span<const double> weights,
                         const UserTolerance& tolerance, Monitor& monitor)
    : lp_(std::move(lp)),
      settings_{.reoptimization = &tolerance},
      simplex_(lp_, settings_, monitor),
      is_edited_(weights.size()) {
  SimplexState& s = simplex_.state();
  s.take_basis(basis);
  for (Index p = 0; p < s.rows; ++p) {
    if (const double weight = weights[s.basis[p]]; weight > 0) {
      s.basic[p].weight = weight;
    } else {
      unweighted_.push_back(s.basis[p]);
    }
  }
}

void Reoptimizer::note_edit(Index variable) {
  if (is_edited_[variable]) return;
  is_edited_[variable] = true;
  edited_.push_back(variable);
}

void Reoptimizer::clear_edits() {
  for (const Index v : edited_) is_edited_[v] = false;
  edited_.clear();
}

void Reoptimizer::set_cost(Index col, double cost) {
  if (std::exchange(lp_.cost[col], cost) != cost) note_edit(col);
}

void Reoptimizer::set_bounds(Index variable, double lower, double upper) {
  const bool is_col = variable < lp_.cols();
  double& old_lower = is_col ? lp_.col_lower[variable] : lp_.row_lower[variable - lp_.cols()];
  double& old_upper = is_col ? lp_.col_upper[variable] : lp_.row_upper[variable - lp_.cols()];
  if (old_lower != lower || old_upper != upper) note_edit(variable);
  old_lower = lower;
  old_upper = upper;
}

void Reoptimizer::set_basis(const Basis& basis) {
  SimplexState& s = simplex_.state();
  std::vector<double> weights(s.variables(), 1.0);
  for (Index p = 0; p < s.rows; ++p) weights[s.basis[p]] = s.basic[p].weight;
  s.bound_shifts.clear();
  s.take_basis(basis);
  for (Index p = 0; p < s.rows; ++p) s.basic[p].weight = weights[s.basis[p]];
  if (!has_crossed_edit()) clear_edits();
  is_factored_ = false;
  level_ = Level::basis;
}

/// Crossed bounds stay among the edits for as long as they cross.
bool Reoptimizer::has_crossed_edit() const {
  return std::ranges::any_of(edited_, [this](Index v) {
    const auto [lower, upper] = simplex_.state().true_bounds(v);
    return lower > upper;
  });
}

void Reoptimizer::reload_bounds() {
  SimplexState& s = simplex_.state();
  const bool is_shifted = !std::exchange(s.bound_shifts, {}).empty();
  if (is_shifted || s.bounds_changed || !edited_.empty()) s.restore_bounds();
  if (!has_crossed_edit()) clear_edits();
}

void Reoptimizer::factor_if_needed() {
  if (is_factored_ && simplex_.state().lu.is_usable()) return;
  simplex_.state().refactor();
  is_factored_ = true;
}

Status Reoptimizer::run(const EngineSettings& settings, bool refines) {
  if (has_crossed_edit()) {
    level_ = Level::basis;
    return Status::infeasible;
  }
  if (settings.primal_tolerance < settings_.primal_tolerance)
    level_ = std::min(level_, Level::values);
  settings_ = settings;
  SimplexState& s = simplex_.state();
  s.begin_run();
  try {
    return follow_edits(refines);
  } catch (const Halt& halt) {
    return halt.status;
  }
}

Status Reoptimizer::follow_edits(bool refines) {
  SimplexState& s = simplex_.state();
  const Level before = std::exchange(level_, Level::basis);
  const Level after = before >= Level::dual_feasible ? apply_edits(before) : Level::basis;
  const bool has_drifted = drift_ > kMostDriftPerTolerance * settings_.primal_tolerance;
  if (after == Level::optimal && !refines && !has_drifted) {
    level_ = after;
    return Status::optimal;
  }
  const bool resumes =
      after >= Level::dual_feasible && !has_drifted && settings_.variant != SimplexVariant::primal;
  // An infeasible basis may be so ill-conditioned that its objective proves nothing.
  if (resumes && before == Level::optimal) s.proved_bound = objective_;
  if (!resumes) {
    reload_bounds();
    factor_if_needed();
  }
  simplex_.dual().compute_weights(std::exchange(unweighted_, {}));
  const Status status = resumes ? simplex_.resume() : simplex_.run();
  if (status == Status::infeasible && resumes && !s.bounds_changed) {
    // The dual method has kept the values, and the next edit will most likely undo the conflict.
    const double drift = drift_;
    s.restore_costs();
    s.compute_dual(!settings_.trusts_updates);
    take_stock();
    drift_ = drift;
  }
  if (status == Status::optimal) take_stock();
  return status;
}

/// For values that have just been computed.
void Reoptimizer::take_stock() {
  const SimplexState& s = simplex_.state();
  objective_ = s.objective();
  drift_ = 0;
  const UserTolerance& tolerance = *settings_.reoptimization;
  bool has_digits = s.bound_shifts.empty();
  double terms = 0;
  for (Index v = 0; v < s.variables(); ++v) {
    const double rounding = kValueRounding * std::abs(s.value(v));
    has_digits = has_digits && rounding * tolerance.units[v] <= tolerance.primal;
    terms += rounding * std::abs(s.cost[v]);
  }
  has_digits = has_digits && terms <= tolerance.primal * objective_size();
  level_ = !has_digits || !has_settled_duals(s) ? Level::values
           : has_settled_values(s)              ? Level::optimal
                                                : Level::dual_feasible;
}

Reoptimizer::Level Reoptimizer::apply_edits(Level before) {
  SimplexState& s = simplex_.state();
  bool is_dual_feasible = apply_costs();
  change_.clear();
  for (const Index v : edited_) {
    if (!s.is_basic[v]) {
      is_dual_feasible = move_nonbasic(v) && is_dual_feasible;
      continue;
    }
    std::tie(s.lower[v], s.upper[v]) = s.true_bounds(v);
    s.basic[s.position_of[v]].lower = s.lower[v];
    s.basic[s.position_of[v]].upper = s.upper[v];
  }
  if (change_.count > 0) s.lu.ftran(change_, change_, bound_history_);
  const std::vector<double>& units = settings_.reoptimization->units;
  bool is_feasible = true;
  double largest = 0;
  for (Index k = 0; k < change_.count; ++k) {
    s.basic[change_.index[k]].value -= change_.value[k];
    is_feasible = is_feasible && has_settled_value(s, change_.index[k]);
    largest = std::max(
        largest, std::abs(change_.value[k]) * std::max(units[s.basis[change_.index[k]]], 1.0));
  }
  drift_ += largest;
  for (const Index v : edited_) {
    if (s.is_basic[v]) is_feasible = is_feasible && has_settled_value(s, s.position_of[v]);
  }
  clear_edits();
  if (!is_dual_feasible) return Level::basis;
  if (before != Level::optimal) is_feasible = is_feasible && has_settled_values(s);
  return is_feasible ? Level::optimal : Level::dual_feasible;
}

/// False if a new basic cost gives some variable that was not edited a reduced cost of wrong sign.
bool Reoptimizer::apply_costs() {
  SimplexState& s = simplex_.state();
  change_.clear();
  for (const Index v : edited_) {
    const double change = s.true_cost(v) - s.cost[v];
    if (change == 0) continue;
    s.cost[v] = s.true_cost(v);
    change_objective(change * s.value(v));
    if (s.is_basic[v]) change_.push(s.position_of[v], change);
  }
  if (change_.count == 0) return true;
  s.lu.btran(change_, change_, cost_history_);
  double largest = 0;
  for (Index k = 0; k < change_.count; ++k) {
    s.y[change_.index[k]] += change_.value[k];
    largest = std::max(largest, std::abs(change_.value[k]));
  }
  drift_ += largest;
  s.pricer.price(change_, s.move, row_);
  row_.pack();
  bool is_dual_feasible = true;
  for (Index k = 0; k < row_.packed.count; ++k) {
    const Index v = row_.packed.index[k];
    s.reduced[v] -= row_.packed.value[k];
    if (!has_settled_dual(s, v) && !is_edited_[v]) is_dual_feasible = false;
  }
  return is_dual_feasible;
}

/// Puts it on the new bound that suits its reduced cost, and adds its move to `change_`. False if
/// that bound is infinite.
bool Reoptimizer::move_nonbasic(Index variable) {
  SimplexState& s = simplex_.state();
  const double before = s.nonbasic_value(variable);
  const double reduced = s.cost[variable] - s.dot_column(variable, s.y);
  const auto [lower, upper] = s.true_bounds(variable);
  s.lower[variable] = lower;
  s.upper[variable] = upper;
  const bool wants_upper = is_negligible_cost(s, variable, std::abs(reduced))
                               ? upper - before < before - lower
                               : reduced < 0;
  s.rest_on_bound(variable, wants_upper ? Move::down : Move::up);
  s.reduced[variable] = s.move[variable] == Move::none ? 0 : reduced;
  if (const double step = s.nonbasic_value(variable) - before; step != 0) {
    s.append_column(variable, step, change_);
    change_objective(reduced * step);
  }
  return has_settled_dual(s, variable);
}

void Reoptimizer::change_objective(double change) {
  objective_ += change;
  drift_ += std::abs(change) / objective_size();
}

double Reoptimizer::objective_size() const {
  const UserTolerance& tolerance = *settings_.reoptimization;
  return std::max(std::abs(objective_), tolerance.objective / tolerance.primal);
}

double Reoptimizer::bound(Status status) {
  if (status == Status::optimal) return objective_;
  if (status == Status::infeasible) return kInfinity;
  if (status == Status::unbounded || !is_factored_) return -kInfinity;
  SimplexState& s = simplex_.state();
  return status == Status::cutoff ? s.proved_bound : std::max(s.proved_bound, dual_bound(s));
}

LpSolution Reoptimizer::solution(Status status) {
  if (!has_crossed_edit()) return simplex_.solution(status);
  return {.status = status,
          .basis = simplex_.state().statuses(),
          .dual_ray = std::vector(lp_.rows(), 0.0)};
}

SimplexState& Reoptimizer::current_state() {
  SimplexState& s = simplex_.state();
  if (level_ >= Level::values) return s;
  s.begin_run();
  reload_bounds();
  factor_if_needed();
  s.restore_costs();
  s.compute_primal();
  s.refine_primal();
  s.compute_dual(true);
  take_stock();
  return s;
}

Reoptimizer::Saved Reoptimizer::save() {
  SimplexState& s = current_state();
  simplex_.dual().compute_weights(std::exchange(unweighted_, {}));
  return {s, s.lu.factors(), level_, settings_.primal_tolerance, objective_, drift_};
}

void Reoptimizer::restore(const Saved& saved) {
  SimplexState& s = simplex_.state();
  s.restore(saved.iterate, saved.factors);
  is_factored_ = true;
  level_ = saved.tolerance <= settings_.primal_tolerance ? saved.level : Level::values;
  objective_ = saved.objective;
  drift_ = saved.drift;
  clear_edits();
  for (Index v = 0; v < s.variables(); ++v) {
    const auto [lower, upper] = s.true_bounds(v);
    if (lower != s.lower[v] || upper != s.upper[v] || lower > upper || s.true_cost(v) != s.cost[v])
      note_edit(v);
  }
}

}  // namespace infimum::lp
