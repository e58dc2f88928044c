#pragma once

#include <string_view>

#include "base/phase_seconds.hpp"
#include "bigfloat/dense/tiled_triangle.hpp"
#include "parallel/solve_context.hpp"
#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// This rank's part of its node's memory limit. For all ranks to call.
[[nodiscard]] std::int64_t memory_for_rank(const SdpOptions& options);

/// Whether the rest of a step gives back its work space before the product Q takes its own.
[[nodiscard]] bool frees_work_space(Index variables, const SdpOptions& options);

/// Adds the algebra on big floats, and the times of the phases. Stopping starts out disallowed.
class SdpContext : public SolveContext {
 public:
  SdpContext(const SdpOptions& options, int precision, const Control& control);

  [[nodiscard]] Algebra& algebra() { return algebra_; }
  [[nodiscard]] int precision() const { return algebra_.precision(); }

  /// Counts the time from now on towards `name`, which must be a literal, and reports progress.
  void enter_phase(std::string_view name);
  /// The figures that progress reports show.
  void show(const Metrics& figures);
  [[nodiscard]] PhaseSeconds phase_seconds();

  /// Runs the tasks, and then throws Halt on all ranks if one of them is stopping.
  void run(Index count, const TaskPool::Task& task);
  /// q = PᵀP over all ranks. Adds the time of each block to `seconds`. Throws Halt.
  void gram(std::span<const BigMatrix> p, const bigfloat::TiledTriangle& q,
            std::span<double> seconds);

 private:
  const SdpOptions& options_;
  const StopToken* stop_token_;
  Algebra algebra_;
  Progress progress_;
  double phase_start_ = 0;
  PhaseSeconds phases_;
};

}  // namespace infimum::sdp
