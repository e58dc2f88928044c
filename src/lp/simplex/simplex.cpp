#include "lp/simplex/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/simplex/crash.hpp"
#include "lp/simplex/dual_bound.hpp"
#include "lp/simplex/primal_simplex.hpp"

namespace infimum::lp {
namespace {

/// Rounds beyond this chase rounding errors; the check then judges what there is.
constexpr int kMostRounds = 30;
/// Updated factors that leave a residual above this are replaced before they decide anything.
constexpr double kTrustedResidual = 1e-9;
/// Values with a residual below this gain nothing from refinement.
constexpr double kNegligibleResidual = 1e-11;
/// The last pivots go by this tolerance, or by this share of the largest dual.
constexpr double kFinalDualTolerance = 1e-11;
constexpr double kDualNoise = 1e-13;
constexpr Index kMostFinalCandidates = 100;

}  // namespace

void Simplex::begin() {
  primal_ray_.clear();
  dual_ray_.clear();
  is_tightened_ = is_feasibility_problem_ = false;
}

Status Simplex::run() {
  begin();
  return run_rounds(0);
}

Status Simplex::resume() {
  begin();
  if (auto ray = dual_.resume()) return end_infeasible(std::move(*ray));
  return run_rounds(1);
}

Status Simplex::run_rounds(int first_round) {
  for (int round = first_round;; ++round) {
    if (round > 1 || !state_.settings.trusts_updates || !confirm_values(round == 1))
      restore_and_recompute(round > 0 || has_start());
    const bool primal_feasible = state_.primal_infeasibility().count == 0;
    const bool dual_feasible = state_.dual_infeasibility().count == 0;
    if (primal_feasible && !primal_ray_.empty()) return Status::unbounded;
    if (round == kMostRounds || (primal_feasible && dual_feasible && !tighten_duals()))
      return Status::optimal;
    if (dual_feasible && state_.settings.reoptimization != nullptr &&
        !state_.settings.trusts_updates)
      state_.proved_bound = std::max(state_.proved_bound, dual_bound(state_));
    if (round > 1) state_.count_numerical_failure();
    if (wants_primal(round, primal_feasible) && run_primal()) continue;
    if (auto ray = run_dual(round)) return end_infeasible(std::move(*ray));
  }
}

Status Simplex::end_infeasible(std::vector<double> ray) {
  primal_ray_.clear();
  dual_ray_ = std::move(ray);
  return Status::infeasible;
}

/// A reduced cost just within the tolerance may still open a long edge, so a few of them are
/// pivoted away. False if there is nothing to do.
bool Simplex::tighten_duals() {
  if (std::exchange(is_tightened_, true) || state_.settings.is_nearly_optimal) return false;
  double tolerance = kFinalDualTolerance;
  for (const double dual : state_.y) tolerance = std::max(tolerance, kDualNoise * std::abs(dual));
  state_.dual_tolerance = std::min(state_.dual_tolerance, tolerance);
  const Index count = state_.dual_infeasibility().count;
  return count > 0 && count <= kMostFinalCandidates;
}

bool Simplex::has_start() const {
  return state_.settings.start != nullptr || state_.settings.reoptimization != nullptr;
}

bool Simplex::wants_primal(int round, bool primal_feasible) const {
  if (round > 0) return primal_feasible;
  switch (state_.settings.variant) {
    case SimplexVariant::primal:
      return true;
    case SimplexVariant::dual:
      return false;
    default:
      return primal_feasible && has_start();
  }
}

/// False if phase 1 fails: the dual method then finds the sharpest proof.
bool Simplex::run_primal() {
  PrimalSimplex primal(state_);
  const PrimalSimplex::Outcome outcome = primal.run();
  if (outcome == PrimalSimplex::Outcome::unbounded) primal_ray_ = primal.ray();
  if (outcome != PrimalSimplex::Outcome::infeasible) return true;
  restore_and_recompute(false);
  is_feasibility_problem_ = true;
  return false;
}

std::optional<std::vector<double>> Simplex::run_dual(int round) {
  const EngineSettings& settings = state_.settings;
  const bool drops_costs = std::exchange(is_feasibility_problem_, false) || !primal_ray_.empty();
  if (drops_costs) {
    std::fill(state_.cost.begin(), state_.cost.end(), 0.0);
    state_.compute_dual();
  }
  if (settings.is_nearly_optimal ||
      (settings.reoptimization != nullptr && round == 0 && !drops_costs))
    return dual_.run(0);
  const auto is_column = [&](Index v) { return v < state_.cols; };
  if (round == 0 && std::ranges::any_of(state_.basis, is_column))
    dual_.compute_weights(state_.basis);
  return dual_.run(round == 0 ? 1.0 : 0.1 / round);
}

/// Half the solves of a refined recomputation. False if the residuals call for that after all.
bool Simplex::confirm_values(bool are_updated) {
  if (state_.bounds_changed || (!are_updated && state_.lu.updates() > 0)) return false;
  state_.restore_costs();
  if (!are_updated) state_.compute_primal();
  state_.compute_dual();
  if (are_updated) return state_.largest_residual() <= kNegligibleResidual;
  return state_.primal_infeasibility().count > 0;
}

void Simplex::restore_and_recompute(bool refine) {
  state_.restore_costs();
  if (state_.bounds_changed) state_.restore_bounds();
  state_.compute_primal();
  const double dual_residual = state_.compute_dual(refine);
  if (!refine) return;
  if (std::max(state_.refine_primal(), dual_residual) > kTrustedResidual &&
      state_.lu.updates() > 0) {
    state_.refactor();
    restore_and_recompute(true);
  }
}

LpSolution Simplex::solution(Status status) {
  LpSolution solution{.status = status};
  if (status == Status::infeasible) {
    solution.dual_ray = dual_ray_;
  } else {
    if (!is_definite(status) && state_.bounds_changed) {
      state_.restore_bounds();
      if (state_.lu.is_usable()) state_.compute_primal();
    }
    solution.x = state_.point();
    solution.x.resize(state_.cols);
  }
  if (status == Status::optimal) solution.y = state_.y;
  if (status == Status::unbounded) solution.primal_ray = primal_ray_;
  solution.basis = state_.statuses();
  return solution;
}

LpSolution solve_simplex(const LinearProgram& lp, const EngineSettings& settings,
                         Monitor& monitor) {
  Simplex simplex(lp, settings, monitor);
  try {
    simplex.state().load_basis(settings.start != nullptr ? *settings.start : crash_basis(lp));
    return simplex.solution(simplex.run());
  } catch (const Halt& halt) {
    return simplex.solution(halt.status);
  }
}

}  // namespace infimum::lp
