#include "lp/pdhg/search.hpp"

#include <algorithm>
#include <cmath>

#include "base/stopwatch.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::lp::pdhg {
namespace {

/// Measuring a point costs as much as about eight iterations.
constexpr int kIterationsPerRound = 200;
/// Easy models end within these, and the first restarts find the primal weight.
constexpr int kEarlyIterations = 800;
constexpr int kEarlyRound = 50;
/// Limits and stop requests are polled after at most this many nanoseconds of work.
constexpr double kWorkBetweenPolls = 2e7;
constexpr double kWorkPerEntry = 0.7;
constexpr double kWorkPerLine = 2.5;

/// After the judge refuses a point, the error must fall by its excess, within these limits.
constexpr double kLeastTightening = 1.1;
constexpr double kMostTightening = 4;
/// Rounding hides a smaller error.
constexpr double kLeastUsefulError = 1e-13;
/// The method has stalled if it has not halved its error in this many iterations, nor in this
/// multiple of those before.
constexpr std::int64_t kLeastPatience = 200'000;
constexpr std::int64_t kPatienceFactor = 3;
/// Nor may it take more than this many, and this many for each line. Far from a huge optimum the
/// relative error keeps halving, and a small model is no work for the simplex method.
constexpr double kIterationsForAnyModel = 20'000;
constexpr double kMostIterationsPerLine = 300;

/// A step is shown to the judge as a ray if its error is at most this share of its gain. After a
/// refusal, the iterations must grow by the factor.
constexpr double kRayErrorShare = 1e-7;
constexpr double kRayInterval = 1.25;
constexpr double kRayPointResidual = 1e-11;
/// Polishing gets this share of the iterations so far for each side, whenever those have doubled.
constexpr double kPolishingShare = 0.125;
constexpr std::int64_t kFirstPolishing = 1600;

}  // namespace

double iteration_work(const LinearProgram& lp) {
  return kWorkPerEntry * lp.matrix.nonzeros() + kWorkPerLine * (1.0 * lp.rows() + lp.cols());
}

Search::Search(const LinearProgram& lp, Backend& backend, double norm, double primal_weight,
               const Judge& judge, Monitor& monitor, PdhgUsage& usage)
    : lp_(lp),
      backend_(backend),
      norm_(norm),
      judge_(judge),
      monitor_(monitor),
      usage_(usage),
      main_(backend, Goal::optimum, norm, primal_weight),
      next_polishing_(kFirstPolishing) {
  tally_[kPrimalResidual] = kInfinity;
  backend.write_next(kCols, point_nearest_to_zero(lp));
}

double Search::gap() const {
  return tally_[kGap] / std::max(std::abs(tally_[kObjective] + lp_.offset), 1.0);
}

bool Search::has_stalled() const {
  const double most = kIterationsForAnyModel + kMostIterationsPerLine * (lp_.rows() + lp_.cols());
  const std::int64_t patience = std::max(kLeastPatience, kPatienceFactor * last_progress_);
  return least_error_ <= kLeastUsefulError || !std::isfinite(tally_[kStepSquares]) ||
         static_cast<double>(usage_.iterations) > std::min(most, most_iterations_) ||
         usage_.iterations - last_progress_ > patience;
}

LineValues Search::point() {
  if (!main_point_[kCols].empty()) return main_point_;
  return {backend_.read(kCols, Vector::next), backend_.read(kRows, Vector::next)};
}

void Search::resume_main() {
  for (const Side side : kSides) backend_.write_next(side, main_point_[side]);
  main_point_ = {};
  main_.resume();
}

Tally Search::advance(Halpern& run, std::string_view phase) {
  const double work = iteration_work(lp_) * backend_.share_of_work();
  const auto most = static_cast<std::int64_t>(std::ceil(kWorkBetweenPolls / work));
  const std::int64_t length =
      run.iterations() < kEarlyIterations ? kEarlyRound : kIterationsPerRound;
  for (std::int64_t left = length; left > 0;) {
    if (const auto status = monitor_.stop_before_step()) {
      if (status == Status::iteration_limit && left < length) break;
      throw Halt{*status};
    }
    const std::int64_t count = std::min({left, most, monitor_.iterations_left()});
    monitor_.count_work(work * static_cast<double>(count));
    const Stopwatch clock;
    run.iterate(static_cast<int>(count));
    usage_.iteration_seconds += clock.seconds();
    monitor_.count_iterations(count);
    usage_.iterations += count;
    left -= count;
    if (monitor_.progress_due()) {
      monitor_.report(
          {phase, tally_[kObjective] + lp_.offset, tally_[kPrimalResidual], tally_[kDualResidual]});
    }
  }
  return run.evaluate();
}

std::optional<LpSolution> Search::accept(LpSolution candidate) {
  excess_ = judge_(candidate);
  return excess_ <= 1 ? std::optional(std::move(candidate)) : std::nullopt;
}

std::optional<LpSolution> Search::advance_main() {
  tally_ = advance(main_, "pdhg");
  usage_.restarts = main_.restarts();
  if (error() < least_error_ / 2) {
    least_error_ = error();
    last_progress_ = usage_.iterations;
  }
  if (auto proof = try_dual_ray(tally_)) return proof;
  return try_primal_ray();
}

std::optional<LpSolution> Search::try_dual_ray(const Tally& tally) {
  if (!(tally[kDualRayError] < kRayErrorShare * tally[kDualRayGain]) ||
      usage_.iterations < next_ray_[kRows])
    return std::nullopt;
  next_ray_[kRows] = std::llround(kRayInterval * static_cast<double>(usage_.iterations));
  std::vector<double> ray = backend_.read(kRows, Vector::step);
  for (Index i = 0; i < lp_.rows(); ++i) {
    if (std::isinf(ray[i] > 0 ? lp_.row_lower[i] : lp_.row_upper[i])) ray[i] = 0;
  }
  return accept({.status = Status::infeasible, .dual_ray = std::move(ray)});
}

/// The iterates run off along the ray, so the point of the proof comes from a run without costs.
std::optional<LpSolution> Search::try_primal_ray() {
  if (!(tally_[kPrimalRayError] < -kRayErrorShare * tally_[kPrimalRayCost]) ||
      usage_.iterations < next_ray_[kCols])
    return std::nullopt;
  std::vector<double> ray = backend_.read(kCols, Vector::step);
  for (Index j = 0; j < lp_.cols(); ++j) {
    if (std::isfinite(ray[j] > 0 ? lp_.col_upper[j] : lp_.col_lower[j])) ray[j] = 0;
  }
  main_point_ = point();
  std::vector<double> x = point_nearest_to_zero(lp_);
  const bool is_feasible = make_feasible(kCols, x, kRayPointResidual, usage_.iterations);
  next_ray_[kCols] = 2 * usage_.iterations;
  auto proof =
      is_feasible
          ? accept({.status = Status::unbounded, .x = std::move(x), .primal_ray = std::move(ray)})
          : try_dual_ray(polished_);
  resume_main();
  return proof;
}

bool Search::make_feasible(Side side, std::vector<double>& values, double threshold,
                           std::int64_t budget) {
  const Figure figure = side == kCols ? kPrimalResidual : kDualResidual;
  backend_.write_next(side, values);
  backend_.write_next(other(side), std::vector<double>(line_count(lp_, other(side))));
  Halpern run(backend_, side == kCols ? Goal::primal_feasibility : Goal::dual_feasibility, norm_,
              main_.primal_weight());
  while (run.iterations() < budget) {
    const std::int64_t before = run.iterations();
    polished_ = advance(run, "polishing");
    usage_.polishing_iterations += run.iterations() - before;
    if (polished_[figure] > threshold) continue;
    values = backend_.read(side, Vector::next);
    return true;
  }
  return false;
}

/// The gap often closes long before the worst residual does, and feasibility alone is far easier
/// (Applegate and others, 2025).
std::optional<LpSolution> Search::try_polishing(double threshold) {
  if (usage_.iterations < next_polishing_ || !main_.is_restart_due() || gap() > threshold ||
      residual() <= threshold)
    return std::nullopt;
  const auto budget = std::llround(kPolishingShare * static_cast<double>(usage_.iterations));
  next_polishing_ = 2 * usage_.iterations;
  main_point_ = point();
  LineValues polished = main_point_;
  const bool is_feasible = std::ranges::all_of(kSides, [&](Side side) {
    return tally_[side == kCols ? kPrimalResidual : kDualResidual] <= threshold ||
           make_feasible(side, polished[side], threshold / 2, budget);
  });
  resume_main();
  if (!is_feasible) return std::nullopt;
  return accept({.status = Status::optimal,
                 .x = std::move(polished[kCols]),
                 .y = std::move(polished[kRows])});
}

std::optional<LpSolution> Search::find_answer(double tolerance) {
  double threshold = tolerance;
  do {
    if (auto proof = advance_main()) return proof;
    if (error() <= threshold) {
      LineValues z = point();
      if (auto optimum = accept(
              {.status = Status::optimal, .x = std::move(z[kCols]), .y = std::move(z[kRows])}))
        return optimum;
      threshold = error() / std::clamp(excess_, kLeastTightening, kMostTightening);
    }
    if (auto optimum = try_polishing(threshold)) return optimum;
  } while (!has_stalled());
  return std::nullopt;
}

std::optional<LpSolution> Search::approach(double error) {
  while (this->error() > error && !has_stalled()) {
    if (auto proof = advance_main()) return proof;
  }
  return std::nullopt;
}

}  // namespace infimum::lp::pdhg
