#include "lp/simplex/dual_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/simplex/dual_bound.hpp"
#include "lp/simplex/perturbation.hpp"
#include "lp/simplex/rays.hpp"

namespace infimum::lp {
namespace {

/// Cancellation in the update could drive a weight to zero or below.
constexpr double kLeastWeight = 1e-4;
/// A row whose stored weight was below this share of the true one won unfairly.
constexpr double kFairWeightShare = 0.25;
/// Dual infeasibilities up to this are shifted away without a phase 1.
constexpr double kShiftableInfeasibility = 1e-4;
/// Phase 1 boxes a free variable more widely than the rest, to bring it into the basis early.
constexpr double kFreeBox = 1000;
/// An infeasibility below this share of the terms that make it up is rounding.
constexpr double kRoundingShare = 1e-14;
/// Updated factors do not err by this much.
constexpr double kClearInfeasibility = 1e-3;
/// Entries of B⁻¹ that exact starting weights may cost, for each row and nonzero of the model.
constexpr std::int64_t kWeightBudget = 20;
/// This many steps of length zero in a row call for the perturbation that was put off.
constexpr Index kLongestStall = 200;

}  // namespace

void DualSimplex::compute_weights(const std::vector<Index>& variables) {
  std::int64_t budget = kWeightBudget * (std::int64_t{state_.rows} + state_.lp.matrix.nonzeros());
  for (const Index v : variables) {
    if (budget <= 0) break;
    if (!state_.is_basic[v]) continue;
    const Index p = state_.position_of[v];
    state_.lu.btran_row(p, rho_, row_history_);
    state_.basic[p].weight = std::max(rho_.squared_norm(), kLeastWeight);
    budget -= rho_.count + state_.rows / 256;
    state_.monitor.halt_if_expired();
  }
}

void DualSimplex::begin(bool is_perturbed) {
  guard_ = {};
  in_phase_one_ = false;
  may_perturb_ = !is_perturbed && state_.settings.reoptimization != nullptr;
  degenerate_run_ = 0;
  next_proof_ = 0;
  proof_interval_ = 1;
}

std::optional<std::vector<double>> DualSimplex::run(double perturbation) {
  SimplexState& s = state_;
  begin(perturbation > 0);
  if (perturbation > 0) perturb_costs(s, perturbation);
  Infeasibility beyond_flips;
  for (Index v = 0; v < s.variables(); ++v) {
    if (s.range(v) == kInfinity) beyond_flips.add(s.dual_infeasibility(v), kShiftableInfeasibility);
  }
  if (beyond_flips.count > 0 && !s.settings.is_nearly_optimal) run_phase_one();
  recompute();
  return finish();
}

std::optional<std::vector<double>> DualSimplex::resume() {
  begin(false);
  rank_rows();
  return finish();
}

std::optional<std::vector<double>> DualSimplex::finish() {
  if (iterate("dual simplex") == Step::optimal) return std::nullopt;
  return dual_ray(state_, infeasible_position_);
}

/// Perturbed duals seldom give a finite bound, so the last one without them is kept.
void DualSimplex::perturb() {
  SimplexState& s = state_;
  if (std::exchange(may_perturb_, false)) s.proved_bound = std::max(s.proved_bound, dual_bound(s));
  perturb_costs(s, 1);
}

/// The tracked objective is of the working costs, so it is only a hint.
void DualSimplex::halt_if_cut_off() {
  SimplexState& s = state_;
  if (in_phase_one_ || !(objective_ > s.settings.cutoff) || s.monitor.iterations() < next_proof_)
    return;
  s.proved_bound = std::max(s.proved_bound, dual_bound(s));
  if (s.proved_bound > s.settings.cutoff) throw Halt{Status::cutoff};
  next_proof_ = s.monitor.iterations() + std::exchange(proof_interval_, 2 * proof_interval_);
}

/// With zero for every finite bound and a small box for every infinite one, each basis can be made
/// dual feasible by flips, and the optimum is minus the least sum of dual infeasibilities. Any that
/// remain are shifted away: the primal method meets them later, at a feasible point.
void DualSimplex::run_phase_one() {
  SimplexState& s = state_;
  for (Index v = 0; v < s.variables(); ++v) {
    const double box = s.lower[v] == -kInfinity && s.upper[v] == kInfinity ? kFreeBox : 1;
    s.lower[v] = s.lower[v] == -kInfinity ? -box : 0;
    s.upper[v] = s.upper[v] == kInfinity ? box : 0;
  }
  s.bounds_changed = true;
  s.adopt_bounds();
  recompute();
  in_phase_one_ = true;
  iterate("dual phase 1");
  in_phase_one_ = false;
  s.restore_bounds();
}

DualSimplex::Step DualSimplex::iterate(std::string_view phase) {
  while (true) {
    const Step result = step(phase);
    if (result == Step::optimal || result == Step::infeasible) return result;
    if (std::exchange(state_.is_cycling, false)) {
      state_.count_numerical_failure();
      perturb();
      rebuild();
    } else if (may_perturb_ && degenerate_run_ > kLongestStall) {
      perturb();
      rebuild();
    } else if (state_.needs_refactor()) {
      rebuild();
    }
  }
}

DualSimplex::Step DualSimplex::step(std::string_view phase) {
  SimplexState& s = state_;
  halt_if_cut_off();  // Its btran must not come between that of choose_row() and the update.
  const Index position = choose_row();
  if (position < 0) {
    if (!has_taboo_) return Step::optimal;
    guard_.relax_pivot_tolerance(s);
    rebuild();
    return Step::retry;
  }
  const BasicVariable& leaving = s.basic[position];
  const bool leaves_at_upper = leaving.value > leaving.upper;
  const double excess = leaving.value - (leaves_at_upper ? leaving.upper : leaving.lower);
  s.pricer.price(rho_, s.move, row_);
  const auto choice = ratio_test_.choose(s, row_, excess, PivotGuard::least_pivot(s));
  if (choice.entering < 0) return judge_unbounded_row(position, choice.unmet);
  s.before_step(phase);

  column_.clear();
  s.append_column(choice.entering, 1, column_);
  s.lu.ftran_entering(column_, rho_, column_, tau_, column_history_, tau_history_);
  const double pivot = column_.at(position);
  switch (guard_.judge(s, choice.pivot, pivot)) {
    case PivotGuard::Verdict::accept:
      break;
    case PivotGuard::Verdict::refactor:
      rebuild();
      return Step::retry;
    case PivotGuard::Verdict::taboo:
      rows_.set(position, 0);
      has_taboo_ = true;
      return Step::retry;
  }
  update_duals(position, choice);
  apply_flips();
  update_primal(position, choice.entering, pivot, leaves_at_upper);
  return Step::taken;
}

void DualSimplex::rebuild() {
  state_.refactor();
  recompute();
}

void DualSimplex::recompute() {
  state_.compute_dual();
  make_dual_feasible();
  state_.compute_primal();
  rank_rows();
}

void DualSimplex::rank_rows() {
  if (state_.settings.cutoff < kInfinity) objective_ = state_.objective();
  rows_.assign(state_.rows, [&](Index p) { return merit(state_.basic[p]); });
  has_taboo_ = false;
}

/// Flips a boxed variable whose reduced cost has the wrong sign, and shifts the cost of any other.
void DualSimplex::make_dual_feasible() {
  SimplexState& s = state_;
  for (Index v = 0; v < s.variables(); ++v) {
    if (s.dual_infeasibility(v) <= s.dual_tolerance) continue;
    if (s.range(v) < kInfinity && !s.settings.is_nearly_optimal) {
      s.flip(v);
      continue;
    }
    const double margin = s.move[v] == Move::either ? 0 : sign_of(s.move[v]) * cost_margin(s, v);
    s.cost[v] += margin - s.reduced[v];
    s.reduced[v] = margin;
  }
}

double DualSimplex::merit(const BasicVariable& b) const {
  const double infeasibility = b.infeasibility();
  const double violation =
      infeasibility * static_cast<double>(infeasibility > state_.primal_tolerance);
  return violation * violation / b.weight;
}

/// Also leaves that row of B⁻¹ in rho_.
Index DualSimplex::choose_row() {
  while (true) {
    const Index position = rows_.best();
    if (position < 0) return position;
    state_.lu.btran_row(position, rho_, row_history_);
    BasicVariable& b = state_.basic[position];
    const double stored = b.weight;
    b.weight = std::max(rho_.squared_norm(), kLeastWeight);
    if (!(b.weight < kInfinity)) throw Halt{Status::numerical_trouble};
    if (stored >= kFairWeightShare * b.weight || state_.settings.is_nearly_optimal) return position;
    rows_.set(position, merit(b));
    state_.monitor.halt_if_expired();
  }
}

/// No variable can bring this row within its bounds: a proof, if it outlasts fresh factors.
DualSimplex::Step DualSimplex::judge_unbounded_row(Index position, double unmet) {
  SimplexState& s = state_;
  if (s.lu.updates() > 0 && !(s.settings.trusts_updates && unmet > kClearInfeasibility)) {
    rebuild();
    return Step::retry;
  }
  double magnitude = std::abs(s.basic[position].value);
  const std::vector<double> values = s.point();
  for (Index k = 0; k < rho_.count; ++k) {
    magnitude += std::abs(rho_.value[k] * values[s.cols + rho_.index[k]]);
  }
  row_.pack();
  for (Index k = 0; k < row_.packed.count; ++k)
    magnitude += std::abs(row_.packed.value[k] * values[row_.packed.index[k]]);
  if (in_phase_one_) {
    rows_.set(position, 0);  // Zero is feasible there, so this is noise.
    return Step::retry;
  }
  if (unmet <= std::max(s.settings.negligible_infeasibility, kRoundingShare * magnitude)) {
    s.shift_bound(position, unmet);
    s.count_numerical_failure();
    rows_.set(position, merit(s.basic[position]));
    return Step::retry;
  }
  infeasible_position_ = position;
  return Step::infeasible;
}

void DualSimplex::update_duals(Index position, const DualRatioTest::Choice& choice) {
  SimplexState& s = state_;
  const Index entering = choice.entering;
  // Harris's test may pick a reduced cost just past zero; a shift avoids stepping backwards.
  const BasicVariable& leaving = s.basic[position];
  double step = s.reduced[entering] / choice.pivot;
  if ((leaving.value > leaving.upper ? step : -step) <= 0) {
    s.cost[entering] -= s.reduced[entering];
    step = 0;
  } else {
    row_.apply(step, s.reduced);
  }
  s.reduced[entering] = 0;
  s.reduced[s.basis[position]] = -step;
  objective_ += std::abs(step) * leaving.infeasibility();
  degenerate_run_ = std::abs(step) > s.dual_tolerance ? 0 : degenerate_run_ + 1;
}

void DualSimplex::apply_flips() {
  SimplexState& s = state_;
  if (ratio_test_.flips().empty()) return;
  flipped_.clear();
  for (const Index v : ratio_test_.flips()) {
    const double change = sign_of(s.move[v]) * s.range(v);
    s.append_column(v, change, flipped_);
    objective_ += s.reduced[v] * change;
    s.flip(v);
  }
  s.lu.ftran(flipped_, flipped_, flip_history_);
  for (Index k = 0; k < flipped_.count; ++k) {
    BasicVariable& b = s.basic[flipped_.index[k]];
    b.value -= flipped_.value[k];
    rows_.set(flipped_.index[k], merit(b));
  }
}

/// With ratio = column entry / pivot, a row of B⁻¹ loses ratio × the leaving row, and so
/// weight += ratio × (ratio × leaving weight - 2 × overlap).
void DualSimplex::update_primal(Index position, Index entering, double pivot,
                                bool leaves_at_upper) {
  SimplexState& s = state_;
  BasicVariable& leaving = s.basic[position];
  const double step = (leaving.value - (leaves_at_upper ? leaving.upper : leaving.lower)) / pivot;
  const double new_weight = leaving.weight / (pivot * pivot);
  const double tau_factor = -2 / pivot;
  for (Index k = 0, count = column_.count; k < count; ++k) {
    const Index p = column_.index[k];
    const double entry = column_.value[k];
    BasicVariable& b = s.basic[p];
    b.value -= step * entry;
    b.weight =
        std::max(b.weight + entry * (entry * new_weight + tau_factor * tau_[k]), kLeastWeight);
    rows_.set(p, merit(b));
  }
  leaving.value = s.nonbasic_value(entering) + step;
  leaving.weight = std::max(new_weight, kLeastWeight);
  s.exchange(position, entering, pivot, leaves_at_upper);
  rows_.set(position, merit(leaving));
}

}  // namespace infimum::lp
