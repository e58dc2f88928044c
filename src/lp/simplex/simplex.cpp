// Each method leaves a basis that is optimal for slightly changed data: the dual changes costs, the
// primal changes bounds. A round restores the true data and lets the other method mend the rest.
#include "lp/simplex/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "lp/simplex/crash.hpp"
#include "lp/simplex/dual_simplex.hpp"
#include "lp/simplex/perturbation.hpp"
#include "lp/simplex/primal_simplex.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {
namespace {

/// Rounds beyond this chase rounding errors; the check then judges what there is.
constexpr int kMostRounds = 30;
/// Updated factors that leave a residual above this are replaced before they decide anything.
constexpr double kTrustedResidual = 1e-9;
/// The last pivots go by this tolerance, or by this share of the largest dual.
constexpr double kFinalDualTolerance = 1e-11;
constexpr double kDualNoise = 1e-13;
constexpr Index kMostFinalCandidates = 100;

class Simplex {
 public:
  Simplex(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor)
      : state_(lp, settings, monitor) {}

  LpSolution solve() {
    try {
      const Basis* start = state_.settings.start;
      state_.load_basis(start != nullptr ? *start : crash_basis(state_.lp));
      solution_.status = run_rounds();
    } catch (const Halt& halt) {
      solution_.status = halt.status;
    }
    if (solution_.status != Status::infeasible) read_point();
    solution_.basis = state_.statuses();
    return std::move(solution_);
  }

 private:
  Status run_rounds() {
    for (int round = 0;; ++round) {
      restore_and_recompute(round > 0 || state_.settings.start != nullptr);
      const bool primal_feasible = state_.primal_infeasibility().count == 0;
      const bool dual_feasible = state_.dual_infeasibility().count == 0;
      if (primal_feasible && !solution_.primal_ray.empty()) return Status::unbounded;
      if (round == kMostRounds || (primal_feasible && dual_feasible && !tighten_duals())) break;
      if (round > 1) state_.count_numerical_failure();
      if (wants_primal(round, primal_feasible) && run_primal()) continue;
      if (auto ray = run_dual(round)) {
        solution_.primal_ray.clear();
        solution_.dual_ray = std::move(*ray);
        return Status::infeasible;
      }
    }
    solution_.y = state_.y;
    return Status::optimal;
  }

  /// A reduced cost just within the tolerance may still open a long edge, so a few of them are
  /// pivoted away. False if there is nothing to do.
  bool tighten_duals() {
    if (std::exchange(is_tightened_, true) || state_.settings.is_nearly_optimal) return false;
    double tolerance = kFinalDualTolerance;
    for (const double dual : state_.y) tolerance = std::max(tolerance, kDualNoise * std::abs(dual));
    state_.dual_tolerance = std::min(state_.dual_tolerance, tolerance);
    const Index count = state_.dual_infeasibility().count;
    return count > 0 && count <= kMostFinalCandidates;
  }

  [[nodiscard]] bool wants_primal(int round, bool primal_feasible) const {
    if (round > 0) return primal_feasible;
    switch (state_.settings.variant) {
      case SimplexVariant::primal:
        return true;
      case SimplexVariant::dual:
        return false;
      default:
        return primal_feasible && state_.settings.start != nullptr;
    }
  }

  /// False if phase 1 fails: the dual method then finds the sharpest proof.
  bool run_primal() {
    PrimalSimplex primal(state_);
    const PrimalSimplex::Outcome outcome = primal.run();
    if (outcome == PrimalSimplex::Outcome::unbounded) solution_.primal_ray = primal.ray();
    if (outcome != PrimalSimplex::Outcome::infeasible) return true;
    restore_and_recompute(false);
    is_feasibility_problem_ = true;
    return false;
  }

  std::optional<std::vector<double>> run_dual(int round) {
    if (std::exchange(is_feasibility_problem_, false) || !solution_.primal_ray.empty()) {
      std::fill(state_.cost.begin(), state_.cost.end(), 0.0);
      state_.compute_dual();
    }
    DualSimplex dual(state_);
    const auto is_column = [&](Index v) { return v < state_.cols; };
    if (state_.settings.is_nearly_optimal) return dual.run();
    if (round == 0 && std::any_of(state_.basis.begin(), state_.basis.end(), is_column)) {
      dual.compute_weights();
    }
    perturb_costs(state_, round == 0 ? 1.0 : 0.1 / round);
    return dual.run();
  }

  void restore_and_recompute(bool refine) {
    state_.restore_costs();
    if (state_.bounds_changed) state_.restore_bounds();
    state_.compute_primal();
    state_.compute_dual();
    if (!refine) return;
    const double residual = std::max(state_.refine_primal(), state_.refine_dual());
    if (residual > kTrustedResidual && state_.lu.updates() > 0) {
      state_.refactor();
      restore_and_recompute(true);
    }
  }

  void read_point() {
    if (!is_definite(solution_.status) && state_.bounds_changed) {
      state_.restore_bounds();
      if (state_.lu.is_usable()) state_.compute_primal();
    }
    solution_.x = state_.point();
    solution_.x.resize(state_.cols);
  }

  SimplexState state_;
  LpSolution solution_;
  bool is_tightened_ = false;
  bool is_feasibility_problem_ = false;
};

}  // namespace

LpSolution solve_simplex(const LinearProgram& lp, const EngineSettings& settings,
                         Monitor& monitor) {
  return Simplex(lp, settings, monitor).solve();
}

}  // namespace infimum::lp
