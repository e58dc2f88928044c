#include "lp/simplex/primal_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/simplex/perturbation.hpp"
#include "lp/simplex/rays.hpp"

namespace infimum::lp {
namespace {

/// This many steps of length zero in a row call for perturbation.
constexpr Index kLongestDegenerateRun = 50;
/// A stored weight this far above the true one is bad, and this many bad ones reset them all.
constexpr double kBadWeightRatio = 9;
constexpr Index kMostBadWeights = 3;
/// Infeasibilities up to this many tolerances are drift, and are shifted away without a phase 1.
constexpr double kDriftTolerances = 100;

}  // namespace

PrimalSimplex::Outcome PrimalSimplex::run() {
  reset_reference();
  phase_one_ = true;
  recompute();
  while (true) {
    switch (step()) {
      case Step::taken:
        if (state_.needs_refactor()) rebuild();
        if (phase_one_ && infeasible_ == 0) recompute();
        break;
      case Step::retry:
        break;
      case Step::no_candidate:
        return phase_one_ ? Outcome::infeasible : Outcome::optimal;
      case Step::unbounded:
        return Outcome::unbounded;
    }
  }
}

PrimalSimplex::Step PrimalSimplex::step() {
  SimplexState& s = state_;
  const Index entering = columns_.best();
  if (entering < 0) {
    if (!has_taboo_) return Step::no_candidate;
    guard_.relax_pivot_tolerance(s);
    rebuild();
    return Step::retry;
  }
  column_.clear();
  s.append_column(entering, 1, column_);
  s.lu.ftran_entering(column_, column_, column_history_);
  const auto choice =
      ratio_test_.choose(s, column_, entering, phase_one_, PivotGuard::least_pivot(s));

  if (choice.kind == PrimalRatioTest::Choice::Kind::unbounded) {
    if (s.lu.updates() > 0) {
      rebuild();
    } else if (phase_one_) {
      columns_.set(entering, 0);  // A sum of infeasibilities is bounded, so this is noise.
    } else {
      ray_ = primal_ray(s, entering);
      return Step::unbounded;
    }
    return Step::retry;
  }
  s.before_step(phase_one_ ? "primal phase 1" : "primal simplex");
  if (choice.kind == PrimalRatioTest::Choice::Kind::flip) {
    move_basics(sign_of(s.move[entering]) * s.range(entering));
    s.flip(entering);
    s.monitor.count_iteration();
    columns_.set(entering, 0);
  } else if (const Step result = exchange(entering, choice); result != Step::taken) {
    return result;
  }
  if (s.is_cycling) s.count_numerical_failure();
  if (std::exchange(s.is_cycling, false) || degenerate_run_ > kLongestDegenerateRun) {
    perturb_basic_bounds(s);
    degenerate_run_ = 0;
    recompute();
  } else if (phase_one_) {
    update_phase_one_costs();
  }
  return Step::taken;
}

PrimalSimplex::Step PrimalSimplex::exchange(Index entering, const PrimalRatioTest::Choice& choice) {
  SimplexState& s = state_;
  s.lu.btran_row(choice.position, rho_, row_history_);
  s.pricer.price(rho_, s.move, row_);
  row_.pack();
  switch (guard_.judge(s, row_.packed.at(entering), choice.pivot)) {
    case PivotGuard::Verdict::accept:
      break;
    case PivotGuard::Verdict::refactor:
      rebuild();
      return Step::retry;
    case PivotGuard::Verdict::taboo:
      columns_.set(entering, 0);
      has_taboo_ = true;
      return Step::retry;
  }
  const Index leaving = s.basis[choice.position];
  const double change = step_to_bound(entering, choice);
  degenerate_run_ = std::abs(change * choice.pivot) < s.primal_tolerance ? degenerate_run_ + 1 : 0;
  move_basics(change);
  s.basic[choice.position].value = s.nonbasic_value(entering) + change;
  update_prices(entering, choice.position, choice.pivot);
  s.exchange(choice.position, entering, choice.pivot, choice.leaves_at_upper);
  if (phase_one_ && s.cost[leaving] != 0) {
    s.reduced[leaving] -= s.cost[leaving];
    s.cost[leaving] = 0;
    --infeasible_;
  }
  columns_.set(entering, 0);
  columns_.set(leaving, merit(leaving));
  if (bad_weights_ > kMostBadWeights) {
    reset_reference();
    rank_columns();
  }
  return Step::taken;
}

/// The change of the entering variable. Harris's test may pick a variable that is just past its
/// bound; shifting the bound avoids stepping backwards.
double PrimalSimplex::step_to_bound(Index entering, const PrimalRatioTest::Choice& choice) {
  const BasicVariable b = state_.basic[choice.position];
  const double change = (b.value - (choice.leaves_at_upper ? b.upper : b.lower)) / choice.pivot;
  if (change * state_.reduced[entering] <= 0) return change;
  const bool is_fixed = b.lower == b.upper;
  state_.set_basic_bounds(choice.position, is_fixed ? b.value : std::min(b.lower, b.value),
                          is_fixed ? b.value : std::max(b.upper, b.value));
  return 0;
}

void PrimalSimplex::move_basics(double change) {
  for (Index k = 0; k < column_.count; ++k) {
    state_.basic[column_.index[k]].value -= change * column_.value[k];
  }
}

/// A Devex weight estimates the squared length of an edge within the reference variables.
void PrimalSimplex::update_prices(Index entering, Index position, double pivot) {
  SimplexState& s = state_;
  double true_weight = in_reference_[entering] ? 1 : 0;
  for (Index k = 0; k < column_.count; ++k) {
    const auto counts = static_cast<double>(in_reference_[s.basis[column_.index[k]]]);
    true_weight += counts * column_.value[k] * column_.value[k];
  }
  if (weight_[entering] > kBadWeightRatio * std::max(true_weight, 1.0)) ++bad_weights_;
  const double pivot_weight = true_weight / (pivot * pivot);
  const double dual_step = s.reduced[entering] / pivot;
  for (Index k = 0; k < row_.packed.count; ++k) {
    const Index v = row_.packed.index[k];
    const double entry = row_.packed.value[k];
    s.reduced[v] -= dual_step * entry;
    weight_[v] = std::max(weight_[v], entry * entry * pivot_weight);
    columns_.set(v, merit(v));
  }
  s.reduced[entering] = 0;
  s.reduced[s.basis[position]] = -dual_step;
  weight_[s.basis[position]] = std::max(pivot_weight, 1.0);
}

double PrimalSimplex::phase_one_cost(Index position) const {
  const BasicVariable& b = state_.basic[position];
  if (b.infeasibility() <= state_.primal_tolerance) return 0;
  return b.value > b.upper ? 1 : -1;
}

/// Follows the basic variables that the last step took across a bound.
void PrimalSimplex::update_phase_one_costs() {
  SimplexState& s = state_;
  linalg::PackedVector& changes = rho_;
  changes.clear();
  for (Index k = 0; k < column_.count; ++k) {
    const Index p = column_.index[k];
    double& cost = s.cost[s.basis[p]];
    const double new_cost = phase_one_cost(p);
    if (new_cost == cost) continue;
    infeasible_ += static_cast<Index>(new_cost != 0) - static_cast<Index>(cost != 0);
    changes.push(p, new_cost - cost);
    cost = new_cost;
  }
  if (changes.count == 0) return;
  s.lu.btran(changes, changes, cost_history_);
  s.pricer.price(changes, s.move, row_);
  row_.pack();
  for (Index k = 0; k < row_.packed.count; ++k) {
    s.reduced[row_.packed.index[k]] -= row_.packed.value[k];
    columns_.set(row_.packed.index[k], merit(row_.packed.index[k]));
  }
}

void PrimalSimplex::rebuild() {
  state_.refactor();
  state_.compute_primal();
  recompute();
}

/// Picks the phase from the values, and sets its costs.
void PrimalSimplex::recompute() {
  SimplexState& s = state_;
  const Infeasibility infeasibility = s.primal_infeasibility();
  phase_one_ = infeasibility.count > 0 &&
               (phase_one_ || infeasibility.largest > kDriftTolerances * s.primal_tolerance);
  infeasible_ = infeasibility.count;
  if (phase_one_) {
    std::fill(s.cost.begin(), s.cost.end(), 0.0);
    for (Index p = 0; p < s.rows; ++p) s.cost[s.basis[p]] = phase_one_cost(p);
  } else {
    s.restore_costs();
    for (Index p = 0; p < s.rows && infeasible_ > 0; ++p) {
      if (phase_one_cost(p) == 0) continue;
      const BasicVariable b = s.basic[p];
      s.set_basic_bounds(p, std::min(b.lower, b.value), std::max(b.upper, b.value));
    }
  }
  s.compute_dual();
  rank_columns();
}

void PrimalSimplex::rank_columns() {
  columns_.assign(state_.variables(), [&](Index v) { return merit(v); });
  has_taboo_ = false;
}

void PrimalSimplex::reset_reference() {
  weight_.assign(state_.variables(), 1.0);
  in_reference_ = state_.is_basic;
  in_reference_.flip();
  bad_weights_ = 0;
}

double PrimalSimplex::merit(Index variable) const {
  const double infeasibility = state_.dual_infeasibility(variable);
  const double gain = infeasibility * static_cast<double>(infeasibility > state_.dual_tolerance);
  return gain * gain / weight_[variable];
}

}  // namespace infimum::lp
