// The sparse revised simplex method.
//
// Each method leaves a basis that is optimal for slightly changed data: the dual changes costs, the
// primal changes bounds. A round restores the true data and lets the other method repair the rest.
#pragma once

#include <optional>
#include <vector>

#include "lp/simplex/dual_simplex.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {

class Simplex {
 public:
  Simplex(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor)
      : state_(lp, settings, monitor), dual_(state_) {}

  [[nodiscard]] SimplexState& state() { return state_; }
  [[nodiscard]] const SimplexState& state() const { return state_; }
  [[nodiscard]] DualSimplex& dual() { return dual_; }

  // Both throw Halt. `optimal` may also mean that the rounds ran out.

  /// From any factored basis.
  Status run();
  /// From a basis that is dual feasible, and whose values and reduced costs are up to date.
  Status resume();

  /// The answer of a run that ended with `status`, as lp/engine.hpp wants it.
  [[nodiscard]] LpSolution solution(Status status);

 private:
  void begin();
  Status run_rounds(int first_round);
  Status end_infeasible(std::vector<double> ray);
  bool tighten_duals();
  [[nodiscard]] bool has_start() const;
  [[nodiscard]] bool wants_primal(int round, bool primal_feasible) const;
  bool run_primal();
  std::optional<std::vector<double>> run_dual(int round);
  bool confirm_values(bool are_updated);
  void restore_and_recompute(bool refine);

  SimplexState state_;
  DualSimplex dual_;
  std::vector<double> primal_ray_;
  std::vector<double> dual_ray_;
  bool is_tightened_ = false;
  bool is_feasibility_problem_ = false;
};

/// One run from scratch or from `settings.start`; lp/engine.hpp has the contract.
[[nodiscard]] LpSolution solve_simplex(const LinearProgram& lp, const EngineSettings& settings,
                                       Monitor& monitor);

}  // namespace infimum::lp
