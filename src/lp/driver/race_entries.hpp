// Who enters the race of `--method auto`, and when the sparse simplex retires from it. The
// barrier's cost follows from the model's structure, and the simplex's does not. So the simplex
// goes first, and stays for as long as its counted work says that it may still be the quicker.
#pragma once

#include <functional>
#include <optional>

#include "lp/barrier/kkt_plan.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

/// Work is in about nanoseconds on one thread.
struct Rivals {
  std::optional<barrier::KktPlan> plan;  ///< None if the factor would not fit in memory.
  double barrier_work = kInfinity;       ///< As predicted.
  double pdhg_work = 0;                  ///< The most that it may spend; 0 leaves it out.
};

class RaceEntries final : public StopCallback {
 public:
  /// `enter` is called when the simplex first proves slow.
  RaceEntries(const LinearProgram& lp, std::function<void(Rivals)> enter);

  bool should_stop(const SimplexState& state) override;
  [[nodiscard]] bool has_retired() const { return has_retired_; }

 private:
  Rivals find_rivals(const SimplexState& state);

  std::function<void(Rivals)> enter_;
  double barrier_cost_;  ///< A lower bound, until there is a plan.
  double next_look_;
  double spent_at_last_look_ = 0;
  double steps_at_last_look_ = 0;
  bool has_planned_ = false;
  bool has_retired_ = false;
};

}  // namespace infimum::lp
