// Restarted Halpern PDHG with reflection (Lu and Yang, 2024), with the restart rule and the control
// of the primal weight that Lu, Peng and Yang (2025) describe.
#pragma once

#include "lp/pdhg/backend.hpp"

namespace infimum::lp::pdhg {

/// The two kinds of feasibility are what polishing solves for.
enum class Goal : std::uint8_t { optimum, primal_feasibility, dual_feasibility };

class Halpern {
 public:
  /// Starts from the back end's `next`. `norm` is that of the scaled matrix.
  Halpern(Backend& backend, Goal goal, double norm, double primal_weight);

  void iterate(int count);
  /// Measures z⁺, and decides whether to restart from it. The back end keeps that point, and the
  /// step to it, until the next iterations.
  const Tally& evaluate();
  [[nodiscard]] bool is_restart_due() const { return is_restart_due_; }
  /// Goes on from the back end's `next`, after another run has used the vectors.
  void resume() { is_restart_due_ = true; }

  [[nodiscard]] double primal_weight() const { return weight_; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  [[nodiscard]] std::int64_t restarts() const { return restarts_; }

 private:
  void restart();
  /// Returns the fixed-point error.
  double measure();
  void update_weight();

  Backend& backend_;
  Goal goal_;
  double norm_;
  double first_weight_;
  double weight_;
  Stepping stepping_;
  BySide<Tally> sides_{};
  Tally tally_{};
  std::int64_t iterations_ = 0;
  std::int64_t restarts_ = 0;
  bool is_restart_due_ = true;
  double first_error_ = 0;  ///< Of this epoch.
  double last_error_ = 0;
  double weight_errors_ = 0;  ///< The controller's integral.
  double best_weight_;
  double least_imbalance_ = kInfinity;
};

}  // namespace infimum::lp::pdhg
