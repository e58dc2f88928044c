#include "lp/tableau/pivot_rules.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace infimum::lp::tableau {
namespace {

/// A column with a larger relative residual has lost too many digits.
constexpr double kMostColumnError = 1e-9;
constexpr double kMostCarefulColumnError = 1e-11;
/// A pivot below this share of its column's largest entry, or of 1, magnifies errors too much.
constexpr double kSmallPivot = 1e-6;
/// Perturbation starts after this many degenerate steps in a row, at this relative size.
constexpr Index kStepsBeforePerturbing = 5;
constexpr double kFirstPerturbation = 5e-6;
constexpr double kPerturbationDecay = 0.2;
/// Rounding can defeat any rule against cycling. No healthy run comes near this many steps.
constexpr std::int64_t kMostStepsPerVariable = 100;
constexpr std::int64_t kMostStepsBase = 10000;

}  // namespace

Violations violations(const Side& side, double tolerance) {
  Violations found;
  for (Index k = 0; k < side.size(); ++k) {
    const double size = std::abs(side.excess(k));
    if (size <= tolerance) continue;
    ++found.count;
    found.sum += size;
  }
  return found;
}

PivotRules::PivotRules(State& state, const EngineSettings& settings, const TableauTuning& tuning,
                       Monitor& monitor)
    : state_(state),
      settings_(settings),
      tuning_(tuning),
      monitor_(monitor),
      steps_left_(kMostStepsBase + kMostStepsPerVariable * state.variables()),
      perturbation_(kFirstPerturbation) {}

void PivotRules::begin(linalg::Lines lines) {
  priced_ = lines;
  has_taboo_ = false;
  state_.tableau.weigh(lines);
}

Index PivotRules::choose_violation() const {
  const Side& side = prices_rows() ? state_.basic : state_.nonbasic;
  const double tolerance = prices_rows() ? settings_.primal_tolerance : settings_.dual_tolerance;
  const double* weight = state_.tableau.weights().data();
  if (!uses_least_index()) {
    return linalg::dense_kernels().steepest_violation(side.bounded(), weight, tolerance);
  }
  Index best = -1;
  for (Index k = 0; k < side.size(); ++k) {
    if (std::abs(side.excess(k)) <= tolerance || weight[k] == kInfinity) continue;
    if (best < 0 || side.variable[k] < side.variable[best]) best = k;
  }
  return best;
}

PivotRules::Verdict PivotRules::judge(Index row, Index col, std::span<const double> col_entries) {
  const double most_error = settings_.careful ? kMostCarefulColumnError : kMostColumnError;
  if (!state_.is_fresh() && !(state_.column_error(col, col_entries) <= most_error)) {
    return Verdict::rebuild;
  }
  const double scale = std::max(linalg::dense_kernels().largest_magnitude(col_entries), 1.0);
  if (std::abs(col_entries[row]) >= kSmallPivot * scale) return Verdict::accept;
  if (is_lenient_) return state_.is_fresh() ? Verdict::accept : Verdict::rebuild;
  state_.tableau.weights().taboo(prices_rows() ? row : col);
  has_taboo_ = true;
  return Verdict::taboo;
}

bool PivotRules::relax_pivot_tolerance() {
  if (!has_taboo_) return false;
  is_lenient_ = true;
  begin(priced_);
  return true;
}

void PivotRules::before_step(std::string_view phase) {
  if (const auto status = monitor_.stop_before_step()) throw Halt{*status};
  if (--steps_left_ < 0) throw Halt{Status::numerical_trouble};
  if (!monitor_.progress_due()) return;
  const LinearProgram& lp = state_.lp;
  const std::vector<double> x = state_.current_point();
  monitor_.report(
      {.phase = phase,
       .objective = std::inner_product(lp.cost.begin(), lp.cost.end(), x.begin(), lp.offset),
       .primal_infeasibility = violations(state_.basic, settings_.primal_tolerance).sum,
       .dual_infeasibility = violations(state_.nonbasic, settings_.dual_tolerance).sum});
}

void PivotRules::after_step(bool made_progress) {
  monitor_.count_iteration();
  stalled_steps_ = made_progress ? 0 : stalled_steps_ + 1;
  is_lenient_ = false;
}

bool PivotRules::wants_perturbation() const {
  return !uses_least_index() && stalled_steps_ > 0 && stalled_steps_ % kStepsBeforePerturbing == 0;
}

double PivotRules::perturbation(double size) {
  return perturbation_ * (1 + std::abs(size)) * (1 + random_.fraction());
}

void PivotRules::weaken_perturbation() {
  perturbation_ *= kPerturbationDecay;
}

}  // namespace infimum::lp::tableau
