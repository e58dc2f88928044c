// Decides when the iteration has found something: an optimum, a ray, or nothing more.
#pragma once

#include <optional>

#include "base/monitor.hpp"
#include "infimum/lp_solve.hpp"
#include "lp/engine.hpp"
#include "lp/pdhg/halpern.hpp"

namespace infimum::lp::pdhg {

/// About the nanoseconds of an iteration on one thread.
[[nodiscard]] double iteration_work(const LinearProgram& lp);
/// Preparing the iteration costs as much as this many iterations.
inline constexpr double kSetUpIterations = 200;

class Search {
 public:
  /// `norm` and `primal_weight` are the preconditioner's.
  Search(const LinearProgram& lp, Backend& backend, double norm, double primal_weight,
         const Judge& judge, Monitor& monitor, PdhgUsage& usage);

  // These return an answer that the judge has accepted, if they find one. They throw Halt.

  /// Ends without an answer only if the method stalls.
  [[nodiscard]] std::optional<LpSolution> find_answer(double tolerance);
  /// Also ends once error() is at most `error`, so its only answers are rays.
  [[nodiscard]] std::optional<LpSolution> approach(double error);

  /// More iterations count as a stall.
  void give_up_after(double iterations) { most_iterations_ = iterations; }

  /// The largest of the relative residuals and the relative gap.
  [[nodiscard]] double error() const { return std::max(residual(), gap()); }
  [[nodiscard]] bool has_stalled() const;
  /// Of the main run.
  [[nodiscard]] LineValues point();

 private:
  [[nodiscard]] double residual() const {
    return std::max(tally_[kPrimalResidual], tally_[kDualResidual]);
  }
  [[nodiscard]] double gap() const;
  Tally advance(Halpern& run, std::string_view phase);
  /// One round of the main run.
  std::optional<LpSolution> advance_main();
  std::optional<LpSolution> accept(LpSolution candidate);
  std::optional<LpSolution> try_dual_ray(const Tally& tally);
  std::optional<LpSolution> try_primal_ray();
  std::optional<LpSolution> try_polishing(double threshold);
  /// Runs from one side of a point until that side's residual is at most `threshold`.
  bool make_feasible(Side side, std::vector<double>& values, double threshold, std::int64_t budget);
  void resume_main();

  const LinearProgram& lp_;
  Backend& backend_;
  double norm_;
  const Judge& judge_;
  Monitor& monitor_;
  PdhgUsage& usage_;
  Halpern main_;
  Tally tally_{};              ///< Of the main run.
  Tally polished_{};           ///< Of the last run for feasibility.
  LineValues main_point_;      ///< While such a run has the back end.
  double excess_ = kInfinity;  ///< The judge's last word.
  double least_error_ = kInfinity;
  // In iterations.
  double most_iterations_ = kInfinity;
  std::int64_t last_progress_ = 0;
  std::int64_t next_polishing_;
  BySide<std::int64_t> next_ray_{};
};

}  // namespace infimum::lp::pdhg
