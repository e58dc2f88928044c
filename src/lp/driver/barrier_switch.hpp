// When `--method auto` gives up the sparse simplex for the barrier method. The barrier's cost
// follows from the model's structure, and the simplex's does not. So the simplex goes first, for as
// long as its counted work says that it may still be the quicker.
#pragma once

#include <optional>

#include "lp/barrier/kkt_plan.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

class BarrierSwitch final : public StopCallback {
 public:
  explicit BarrierSwitch(const LinearProgram& lp);

  bool should_stop(const SimplexState& state) override;

  [[nodiscard]] bool is_due() const { return is_due_; }
  [[nodiscard]] std::optional<barrier::KktPlan> take_plan() { return std::move(plan_); }

 private:
  void make_plan(const SimplexState& state);

  // All costs are in about nanoseconds.
  double barrier_cost_;  ///< A lower bound, until there is a plan.
  double next_look_;
  double spent_at_last_look_ = 0;
  double steps_at_last_look_ = 0;
  bool has_planned_ = false;
  bool is_due_ = false;
  std::optional<barrier::KktPlan> plan_;
};

}  // namespace infimum::lp
