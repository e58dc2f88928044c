#include "lp/barrier/interior_search.hpp"

#include <cmath>

#include "lp/barrier/path_follower.hpp"

namespace infimum::lp::barrier {
namespace {

// These bound PathFollower::error().
constexpr double kErrorForCrossover = 1e-9;
constexpr double kLeastError = 1e-13;
/// From here on a stall is due to rounding, and crossover can finish the job.
constexpr double kNearError = 1e-5;
constexpr double kMostUsefulError = 1e-3;

/// Progress is a fall to this share, and must come within so many iterations.
constexpr double kProgress = 0.8;
constexpr int kPatience = 25;
constexpr int kPatienceWhenNear = 5;
/// Iterates that have grown this much are following a ray.
constexpr double kDivergence = 1e5;

class StallWatch {
 public:
  bool has_stalled(const PathFollower& path) {
    const double error = path.error();
    const double share = path.share_left();
    const bool is_near = least_error_ < kNearError;
    if (error < kProgress * least_error_ || (!is_near && share < kProgress * least_share_)) {
      least_error_ = std::min(least_error_, error);
      least_share_ = std::min(least_share_, share);
      idle_ = 0;
    }
    return error == kInfinity || share > kDivergence * least_share_ ||
           idle_++ >= (is_near ? kPatienceWhenNear : kPatience);
  }

 private:
  double least_error_ = kInfinity;
  double least_share_ = kInfinity;
  int idle_ = 0;
};

class Searcher {
 public:
  Searcher(const LinearProgram& lp, int threads, Monitor& monitor, BarrierSettings barrier,
           BarrierUsage& usage)
      : form_(lp),
        monitor_(monitor),
        pool_(threads, monitor),
        barrier_(std::move(barrier)),
        usage_(usage) {}

  Search run() {
    pool_.set_heartbeat([this] {
      if (monitor_.progress_due()) monitor_.report(progress_);
    });
    Search search;
    try {
      if (form_.pairs() > 0) search.end = follow();
    } catch (const Halt& halt) {
      search = {Search::End::halted, halt.status};
    }
    search.point = form_.in_model_terms(best_);
    return search;
  }

 private:
  Search::End follow() {
    KktSolver kkt(form_, std::move(barrier_.plan), barrier_.linear_solver, pool_, monitor_, usage_);
    PathFollower path(form_, kkt, barrier_.judge ? barrier_.tolerance : LpOptions{}.tolerance,
                      pool_);
    StallWatch watch;
    const double goal = barrier_.judge ? kLeastError : kErrorForCrossover;
    const double worth_checking = barrier_.tolerance;
    double least_error = kInfinity;
    while (true) {
      if (path.error() < least_error) {
        least_error = path.error();
        best_ = path.point();
        if (least_error <= worth_checking && is_accepted()) return Search::End::accepted;
      }
      if (least_error <= goal || watch.has_stalled(path)) break;
      note_progress(path.residuals());
      if (const auto status = monitor_.stop_before_step()) throw Halt{*status};
      path.step();
      monitor_.count_iteration();
      ++usage_.iterations;
    }
    if (least_error > kMostUsefulError) return Search::End::lost;
    return least_error > worth_checking && is_accepted() ? Search::End::accepted
                                                         : Search::End::near_optimum;
  }

  [[nodiscard]] bool is_accepted() const {
    if (!barrier_.judge) return false;
    Interior point = form_.in_model_terms(best_);
    return barrier_.judge(
               {.status = Status::optimal, .x = std::move(point.x), .y = std::move(point.y)}) <= 1;
  }

  void note_progress(const Residuals& residuals) {
    progress_.objective = residuals.primal_objective;
    progress_.primal_infeasibility = residuals.primal;
    progress_.dual_infeasibility = residuals.dual;
  }

  BarrierForm form_;
  Monitor& monitor_;
  TaskPool pool_;
  BarrierSettings barrier_;
  BarrierUsage& usage_;
  Progress progress_{.phase = "barrier"};
  Point best_ = form_.zero_point();
};

}  // namespace

Search search_interior(const LinearProgram& lp, int threads, Monitor& monitor,
                       BarrierSettings barrier, BarrierUsage& usage) {
  return Searcher(lp, threads, monitor, std::move(barrier), usage).run();
}

}  // namespace infimum::lp::barrier
