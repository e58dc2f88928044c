// Chooses an engine for a model in working form, or lets several race, and scales the model for it.
#pragma once

#include <memory>
#include <optional>

#include "base/monitor.hpp"
#include "device/opencl/compute_device.hpp"
#include "infimum/lp_solve.hpp"
#include "lp/driver/race_entries.hpp"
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
inline constexpr RetryPolicy kFirstAttempt{.scaled = true, .resumes = true, .tolerance_share = 0.1};

/// What the user or an earlier attempt left to resume from.
struct WarmStart {
  std::optional<Basis> basis;
  /// It stems from crossover, and was called optimal.
  bool follows_crossover = false;
};

/// For the first attempt at a model, without a start.
[[nodiscard]] EngineSettings first_settings(const LpOptions& options);

class Engines {
 public:
  /// The methods, sizes and times of the runs go to `record`. `kept` may be null.
  Engines(const LpOptions& options, Monitor& monitor, LpResult& record, KeptDevice* kept = nullptr);

  // `sense` turns the model's objective into the user's.
  [[nodiscard]] LpSolution run_chosen(LinearProgram model, double sense, const WarmStart& start,
                                      const Judge& judge);
  [[nodiscard]] LpSolution run_simplex(LinearProgram model, double sense, const RetryPolicy& policy,
                                       const WarmStart& start);
  [[nodiscard]] std::optional<DeviceUsage> device_usage();

 private:
  /// One engine's run. Several may be under way, each on its own thread.
  struct Run {
    LpMethod method;
    RetryPolicy policy;
    const WarmStart& start;
    Judge judge;
    StopCallback* stop_callback = nullptr;
    std::optional<Rivals> rivals;  ///< For the simplex's rivals in a race.

    Scaling scaling;
    LpSolution solution;
    std::optional<BarrierUsage> barrier;
    std::optional<PdhgUsage> pdhg;
  };

  /// Leaves `model` scaled by the run's scaling.
  void perform(LinearProgram& model, Run& run, Monitor& monitor);
  [[nodiscard]] EngineSettings settings_for(const Run& run) const;
  LpSolution run_barrier(const LinearProgram& model, Run& run, Monitor& monitor) const;
  LpSolution run_pdhg(const LinearProgram& model, Run& run, Monitor& monitor) const;
  /// Returns the winner's run.
  Run race(LinearProgram model, Run simplex);
  template <class Work>
  LpSolution record(double sense, const Work& work);
  [[nodiscard]] bool wants_vertex() const { return options_.crossover || options_.exact; }

  const LpOptions& options_;
  Monitor& monitor_;
  LpResult& record_;
  ThreadBudget budget_;
  KeptDevice* kept_;
  std::optional<device::Accelerator> chip_;
  std::unique_ptr<ComputeDevice> gpu_;
};

}  // namespace infimum::lp
