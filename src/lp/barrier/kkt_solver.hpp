// Solves with K in the cheaper way. Where the factor would be huge, conjugate gradients go first,
// until an iteration of the barrier method costs them more work than factoring would.
#pragma once

#include <optional>

#include "infimum/lp_solve.hpp"
#include "lp/barrier/conjugate_gradients.hpp"
#include "lp/barrier/kkt_system.hpp"

namespace infimum::lp::barrier {

class KktSolver {
 public:
  /// Without `plan`, it makes one. Every call throws Halt when the monitor expires.
  KktSolver(const BarrierForm& form, std::optional<KktPlan> plan, LinearSolver choice,
            TaskPool& pool, Monitor& monitor, BarrierUsage& usage);

  /// -G and H, to be set before factor().
  [[nodiscard]] std::span<double> diagonal() { return diagonal_; }
  void factor(Stage stage = {});
  void solve(const double* rhs, double* solution);

  /// The equations of rows with a slack may then be left with large errors, for that slack to take.
  [[nodiscard]] bool is_iterative() const { return iterative_.has_value(); }
  /// How many of Gondzio's correctors pay.
  [[nodiscard]] int correctors() const;

 private:
  /// False if there is no room for the factor.
  bool set_up_factor();
  void factor_directly();
  void count_iterative_work();

  const BarrierForm& form_;
  TaskPool& pool_;
  Monitor& monitor_;
  BarrierUsage& usage_;
  std::optional<KktPlan> plan_;  ///< Until it is used, or proves too large.
  double factor_work_ = kInfinity;
  double counted_work_ = 0;
  Stage stage_;
  std::vector<double> diagonal_;
  std::optional<ConjugateGradients> iterative_;
  std::optional<KktSystem> direct_;
};

}  // namespace infimum::lp::barrier
