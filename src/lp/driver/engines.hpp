// Chooses an engine for a model in working form, and runs it on the scaled model.
#pragma once

#include <functional>
#include <optional>

#include "base/monitor.hpp"
#include "infimum/lp_solve.hpp"
#include "lp/driver/barrier_switch.hpp"
#include "lp/fpga/fpga_engine.hpp"
#include "lp/model/scaling.hpp"
#include "parallel/thread_budget.hpp"

namespace infimum::lp {

struct RetryPolicy {
  bool scaled;
  bool resumes;  ///< From the basis that the attempt before it reached.
  bool careful;
  double tolerance_share;      ///< The engine's tolerances, as a share of the check's.
  bool is_refinement = false;  ///< A few pivots from an optimal basis, or else nothing.
};

/// What the user or an earlier attempt left to resume from.
struct WarmStart {
  std::optional<Basis> basis;
  /// It stems from the barrier method, and was called optimal.
  bool follows_crossover = false;
};

/// For the first attempt at a model, without a start.
[[nodiscard]] EngineSettings first_settings(const LpOptions& options);

class Engines {
 public:
  /// Whether an unscaled interior point is good enough to end without crossover.
  using AcceptTest = std::function<bool(LpSolution)>;

  /// `sense` turns the working objective into the user's. The methods, sizes and times of the runs
  /// go to `record`.
  Engines(const LpOptions& options, double sense, Monitor& monitor, LpResult& record);

  [[nodiscard]] LpSolution run_chosen(LinearProgram model, const WarmStart& start,
                                      const AcceptTest& accepts);
  [[nodiscard]] LpSolution run_simplex(LinearProgram model, const RetryPolicy& policy,
                                       const WarmStart& start);
  [[nodiscard]] std::optional<DeviceUsage> device_usage();

 private:
  struct Run {
    LpMethod method;
    RetryPolicy policy;
    const WarmStart& start;
    AcceptTest accepts;
    BarrierSwitch* barrier_switch = nullptr;
  };

  /// Leaves `model` scaled by `scaling_`.
  LpSolution perform(LinearProgram& model, const Run& run);
  [[nodiscard]] EngineSettings settings_for(const Run& run) const;
  LpSolution run_barrier(const LinearProgram& model, const Run& run);

  const LpOptions& options_;
  double sense_;
  Monitor& monitor_;
  LpResult& record_;
  ThreadBudget budget_;
  std::optional<device::Accelerator> chip_;
  Scaling scaling_;
};

}  // namespace infimum::lp
