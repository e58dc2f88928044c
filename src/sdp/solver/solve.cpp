// The driver: limits, checkpoints, placement and the check, around the iteration.
#include "sdp/solver/solve.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"
#include "sdp/check.hpp"
#include "sdp/sampling/normalization.hpp"
#include "sdp/solver/hot_start.hpp"
#include "sdp/solver/iteration.hpp"
#include "sdp/solver/memory_use.hpp"
#include "sdp/solver/placement.hpp"
#include "sdp/solver/starting_point.hpp"

namespace infimum {
namespace sdp {
namespace {

/// The first step is mostly zeros and page faults, so blocks are placed after this many.
constexpr std::int64_t kTimedSteps = 3;
/// With a cheaper step, threads would mostly wait for each other.
constexpr double kLeastThreadedCost = 3e7;
/// Never reported, as a cold start follows.
constexpr Termination kStalled{Status::numerical_trouble, "hot start stalled"};

SdpStep record_of(const Metrics& before, const StepReport& report) {
  SdpStep step;
  for (const auto& [name, value] : std::initializer_list<std::pair<const char*, const Real&>>{
           {"mu", report.mu},
           {"P-obj", before.primal_objective},
           {"D-obj", before.dual_objective},
           {"gap", before.gap},
           {"P-err", before.cone_error},
           {"p-err", before.equation_error},
           {"D-err", before.dual_error},
           {"R-err", report.centring_error},
           {"P-step", report.steps.primal},
           {"D-step", report.steps.dual},
           {"beta", report.beta},
           {"Q_cond_number", report.q_condition},
           {"max_block_cond_number", report.worst_block.number}}) {
    step.figures.emplace_back(name, value.to_string());
  }
  step.figures.emplace_back("block_name", report.worst_block.label);
  return step;
}

class SdpDriver {
 public:
  SdpDriver(SampledProgram program, std::vector<BlockDemand> demands, const SdpOptions& options,
            const Control& control, const SdpHooks& hooks)
      : program_(std::move(program)),
        demands_(std::move(demands)),
        options_(options),
        hooks_(hooks),
        criteria_(options, program_.precision()),
        context_(options, program_.precision(), control),
        monitor_(context_.monitor()),
        cluster_(context_.cluster()) {}

  SdpResult run(SdpPoint start, BigMatrix guest_rows, bool is_hot) {
    place_by_estimate(start, std::move(guest_rows));
    if (is_hot) hot_start_.emplace(options_, criteria_, program_.precision());
    Termination ending = run_from(std::move(start));
    if (ending.status == Status::numerical_trouble && hot_start_ && hot_start_->is_suspect()) {
      hot_start_.reset();
      result_ = {.cold_restart_after = monitor_.iterations()};
      ending = run_from(cold_start(program_, options_));
    }
    context_.allow_stopping(false);
    finish(is_definite(ending.status) ? checked(ending) : ending);
    return std::move(result_);
  }

 private:
  Termination run_from(SdpPoint start) {
    result_.point = std::move(start);
    begin_iteration();
    Termination ending = kBrokenDown;
    try {
      ending = iterate();
    } catch (const Halt& halt) {
      ending = halt.status == Status::time_limit    ? kOutOfTime
               : halt.status == Status::interrupted ? kSignalled
                                                    : kRefuted;
      if (ending.status == Status::numerical_trouble)
        result_.trouble =
            "the product Q failed its check, which points to a faulty BLAS or processor";
    } catch (const Breakdown& failure) {
      result_.trouble = failure.message;
      result_.has_broken_down = true;
    }
    iteration_.reset();
    return ending;
  }

  Termination iterate() {
    for (Steps last;;) {
      // All ranks decide by the same clock.
      double now = monitor_.seconds();
      cluster_.max({&now, 1});
      context_.show(metrics_);
      if (const auto ending = criteria_.ending(metrics_, last, monitor_.iterations(), now))
        return *ending;
      if (hot_start_ && hot_start_->has_stalled()) return kStalled;
      if (monitor_.iterations() > 0) save_if_due(now);
      if (monitor_.iterations() == kTimedSteps) place_by_time();

      const Metrics before = metrics_;
      const auto report = iteration_->step(metrics_);
      if (!report) return kDiverged;
      last = report->steps;
      if (hot_start_) hot_start_->record(before, *report);
      monitor_.count_iteration();
      if (!hooks_.on_step) continue;
      SdpStep step = record_of(before, *report);
      step.iteration = monitor_.iterations();
      step.total_seconds = monitor_.seconds();
      step.seconds = std::max(0.0, step.total_seconds - now);
      hooks_.on_step(step);
    }
  }

  void save_if_due(double now) {
    if (!hooks_.on_checkpoint || now < last_checkpoint_ + hooks_.checkpoint_interval) return;
    context_.enter_phase("checkpoints");
    hooks_.on_checkpoint(result_.point);
    if (hooks_.on_slacks) hooks_.on_slacks(monitor_.iterations() + 1, slacks());
    last_checkpoint_ = now;
  }

  void place_by_estimate(SdpPoint& start, BigMatrix guest_rows) {
    const Layout planned = planned_layout(demands_, cluster_.size(), can_share_blocks(cluster_));
    layout_ = present_layout(program_, cluster_);
    for (std::size_t j = 0; j < planned.size(); ++j) {
      if (planned[j].size > 1) layout_[j] = planned[j];
    }
    layout_ = improved_layout(layout_, demands_, cluster_.size());
    double held = BigMatrix::bytes(guest_rows.rows(), guest_rows.cols(), program_.precision());
    for (const auto& [number, block] : program_.blocks)
      held += BigMatrix::bytes(block.b.rows(), block.b.cols(), program_.precision());
    require_memory(sizes_of(program_), layout_, program_.precision(), held, options_);
    if (cluster_.size() == 1) return;
    context_.enter_phase("moving blocks");
    move_blocks(program_, start, layout_, cluster_);
    shared_ = form_groups(program_, std::move(guest_rows), layout_, cluster_);
  }

  void place_by_time() {
    std::vector<double> seconds = iteration_->block_seconds();
    cluster_.max(seconds);
    std::vector<BlockDemand> measured = demands_;
    for (std::size_t j = 0; j < measured.size(); ++j) {
      measured[j].cone_cost = 0;
      measured[j].row_cost = seconds[j] * layout_[j].size;
    }
    Layout better = improved_layout(layout_, measured, cluster_.size());
    if (better == layout_) return;
    layout_ = std::move(better);
    iteration_.reset();
    context_.enter_phase("moving blocks");
    move_blocks(program_, result_.point, layout_, cluster_);
    begin_iteration();
  }

  /// Leaves an iteration that is ready for a step. It cannot be stopped, so the point has figures.
  void begin_iteration() {
    context_.allow_stopping(false);
    metrics_ = iteration_.emplace(program_, shared_, result_.point, criteria_, context_).evaluate();
    context_.allow_stopping(true);
  }

  /// c − By for the blocks that this rank leads. It cannot be stopped.
  std::map<Index, BigMatrix> slacks() {
    const bool may_stop = context_.allow_stopping(false);
    std::map<Index, BigMatrix> all;
    for (const Index number : shared_.blocks_in_order(program_)) {
      const BlockGroup group = shared_.group_of(number, program_);
      const SampledBlock& data = shared_.data_of(number, program_);
      BigMatrix slack(program_.shapes[number].rows(), 1, program_.precision());
      group.multiply(slack, data.b, result_.point.y, Update::subtract, context_.algebra());
      if (group.leads()) add(all[number] = std::move(slack), data.c);
    }
    context_.allow_stopping(may_stop);
    return all;
  }

  Termination checked(const Termination& claim) {
    context_.enter_phase("check");
    const CheckResult found =
        check_point(program_, result_.point, context_.algebra(), cluster_, shared_);
    const bool passed = found.is_positive && criteria_.confirms(claim, found.figures);
    result_.evidence = {passed, found.is_positive, found.figures.as_text()};
    if (passed) return claim;
    result_.trouble = fmt::format(
        "the check did not confirm '{}'. The likely cause is too little precision for the "
        "thresholds: try more than {} bits",
        claim.reason, program_.precision());
    return kRefuted;
  }

  void finish(const Termination& ending) {
    const BigMatrix& y = result_.point.y;
    result_.phase_seconds = context_.phase_seconds();
    result_.c_minus_by = slacks();
    if (program_.normalization.rows() > 0) result_.z = restore_z(y, program_.normalization);
    result_.status = ending.status;
    result_.terminate_reason = ending.reason;
    result_.figures = metrics_.as_text();
    result_.shapes = std::move(program_.shapes);
    result_.iterations = monitor_.iterations();
    result_.seconds = program_.seconds + monitor_.seconds();
    result_.phase_seconds.emplace(result_.phase_seconds.begin(), "sampling", program_.seconds);
  }

  SampledProgram program_;
  std::vector<BlockDemand> demands_;
  Layout layout_;
  SharedBlock shared_;
  const SdpOptions& options_;
  const SdpHooks& hooks_;
  TerminationCriteria criteria_;
  SdpContext context_;
  Monitor& monitor_;
  const Cluster& cluster_;
  SdpResult result_;
  std::optional<Iteration> iteration_;
  std::optional<HotStart> hot_start_;
  Metrics metrics_;
  double last_checkpoint_ = 0;
};

}  // namespace

SdpResult solve_loaded(LoadedProgram loaded, const SdpOptions& options, const Control& control,
                       std::optional<SdpPoint> start, const SdpHooks& hooks) {
  validate(options);
  SampledProgram& program = loaded.program;
  const bool is_hot = start.has_value();
  SdpPoint point = is_hot ? warm_start(program, std::move(*start), options.ranks())
                          : cold_start(program, options);
  std::vector<BlockDemand> demands = CostModel(program.precision()).demands(sizes_of(program));
  double cost = 0;
  for (const BlockDemand& demand : demands) cost += demand.cone_cost + demand.row_cost;
  SdpOptions fitted = options;
  if (cost < kLeastThreadedCost) fitted.threads = 1;
  return SdpDriver(std::move(program), std::move(demands), fitted, control, hooks)
      .run(std::move(point), std::move(loaded.guest_rows), is_hot);
}

}  // namespace sdp

SdpResult solve_sdp(SampledProgram program, const SdpOptions& options, const Control& control,
                    std::optional<SdpPoint> start, const SdpHooks& hooks) {
  return sdp::solve_loaded({std::move(program)}, options, control, std::move(start), hooks);
}

SdpResult solve_sdp(const PolynomialProgram& program, const SdpOptions& options,
                    const Control& control) {
  try {
    return solve_sdp(sample(program, options, control), options, control);
  } catch (const Interrupted&) {
    return {.terminate_reason = std::string(kSignalReason)};
  }
}

}  // namespace infimum
