#include "l1/pursuit/admm.hpp"

#include "l1/pursuit/support_finish.hpp"
#include "l1/stall_guard.hpp"

namespace infimum::l1 {
namespace {

/// Shares of the memory. The rest is for a matrix that stays, or the blocks of one that streams.
constexpr double kProjectorShare = 0.45;
constexpr double kFinishShare = 0.3;
/// Iterations between two looks at the residuals.
constexpr std::int64_t kLookInterval = 10;
/// Finishing and changing ρ grow rarer by this factor, which bounds their cost and lets ρ settle.
constexpr double kIntervalGrowth = 1.3;
/// By now the support is known if the answer is sparse. If not, ADMM's last digits come slowly.
constexpr std::int64_t kPathIteration = 400;
/// Single precision gets no further than this residual.
constexpr double kRoughResidual = 3e-6;
/// The iterates themselves go to the check from this many tolerances on.
constexpr double kNearlyConverged = 10;
/// The ball is smaller by this share of the tolerance, so that iterates end up inside the true one.
constexpr double kInset = 0.25;
constexpr std::int64_t kPatientLooks = 1000;

/// z is sparse and x is feasible; either may pass.
bool offer_iterates(PursuitProblem& problem, const AdmmState& state, In y) {
  return std::ranges::any_of(std::array{state.z(), state.x()}, [&](In point) {
    return problem.offer_optimum({point.begin(), point.end()}, y);
  });
}

}  // namespace

Admm::Admm(const PursuitMatrix& matrix, bool has_sigma)
    : matrix_(matrix), gamma_(has_sigma ? matrix.row_norm() / 2 : 0) {}

void Admm::prepare(PursuitProblem& problem, PursuitResult& timings, bool may_be_rough) {
  if (!projector_ || (projector_->is_rough() && !may_be_rough)) {
    const Stopwatch clock;
    projector_.reset();
    projector_ = make_dense_projector(matrix_, gamma_, may_be_rough,
                                      kProjectorShare * problem.context.memory());
    if (!projector_) projector_ = make_iterative_projector(matrix_.scaled(), gamma_);
    timings.setup_seconds += clock.seconds();
  }
  projector_->set_right_hand_side(problem.b);
  timings.iteration_bytes = projector_->bytes_per_pass();
}

bool Admm::solve(PursuitProblem& problem, PursuitResult& timings, std::int64_t most_iterations) {
  if (matrix_.row_norm() == 0) return problem.offer_infeasible(problem.b);
  prepare(problem, timings, true);
  if (!projector_->has_independent_rows() && problem.offer_infeasible(problem.b)) return true;

  const std::size_t cols = problem.a.cols();
  AdmmState state(*projector_, problem.penalty, problem.point(),
                  cols + (gamma_ > 0 ? problem.b.size() : 0),
                  gamma_ > 0 ? problem.sigma * (1 - kInset * problem.tolerance) / gamma_ : 0);
  try {
    Outcome outcome = iterate(problem, timings, state, most_iterations);
    if (outcome == Outcome::needs_precision) {
      prepare(problem, timings, false);
      outcome = iterate(problem, timings, state, most_iterations);
    }
    if (outcome == Outcome::solved) return true;
  } catch (const Halt&) {
    problem.keep(state.z());
    throw;
  }
  problem.keep(state.z());
  return false;
}

Admm::Outcome Admm::iterate(PursuitProblem& problem, PursuitResult& timings, AdmmState& state,
                            std::int64_t most_iterations) {
  SupportFinish finish(problem, kFinishShare * problem.context.memory());
  StallGuard guard(kPatientLooks);
  bool has_tried_path = false;
  double next_finish = 2 * kLookInterval;
  for (std::int64_t iteration = 1;; ++iteration) {
    problem.context.begin_iteration();
    const Stopwatch clock;
    state.step(*projector_);
    timings.iteration_seconds += clock.seconds();
    if (iteration % kLookInterval != 0) continue;

    const double residual = std::max(state.primal_residual(), state.dual_residual());
    problem.context.report("ADMM", problem.penalty(state.z()), state.primal_residual());
    const bool is_exhausted = guard.has_stalled(residual) || !std::isfinite(residual) ||
                              iteration >= most_iterations ||
                              (projector_->is_rough() && residual < kRoughResidual);
    if (static_cast<double>(iteration) < next_finish && !is_exhausted) continue;
    next_finish = kIntervalGrowth * static_cast<double>(iteration);

    const Vector y = state.dual(*projector_);
    if (finish.try_support(state.z(), y)) return Outcome::solved;
    if (residual < kNearlyConverged * problem.tolerance && offer_iterates(problem, state, y)) {
      return Outcome::solved;
    }
    if (!has_tried_path && (iteration >= kPathIteration || is_exhausted)) {
      has_tried_path = true;
      if (finish.try_path(state.z(), y)) return Outcome::solved;
    }
    if (is_exhausted) return projector_->is_rough() ? Outcome::needs_precision : Outcome::stalled;
    state.adapt_rho();
  }
}

}  // namespace infimum::l1
