#include "lp/pdhg/halpern.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace infimum::lp::pdhg {
namespace {

/// The step length times the matrix's norm must stay below 1.
constexpr double kStepShare = 0.998;
/// A restart is due when the fixed-point error has fallen to the first share; or to the second, and
/// is rising again; or when the epoch has lasted the third share of all iterations.
constexpr double kSufficientDecay = 0.2;
constexpr double kNecessaryDecay = 0.5;
constexpr double kLongestEpoch = 0.36;
/// The controller of the primal weight's logarithm.
constexpr double kProportionalGain = 0.99;
constexpr double kIntegralGain = 0.01;
constexpr double kIntegralMemory = 0.3;
/// Distances outside these limits, or residuals further apart, say nothing about the weight.
constexpr double kLeastDistance = 1e-16;
constexpr double kMostDistance = 1e18;
constexpr double kMostImbalance = 1e8;
/// Along a ray the weight would grow without end, and the iterates with it, until rounding hid the
/// ray.
constexpr double kWeightRange = 1e9;
/// A factor that brings finite bounds to zero for all purposes, and leaves infinite ones.
constexpr double kVanishing = 0x1p-200;

}  // namespace

Halpern::Halpern(Backend& backend, Goal goal, double norm, double primal_weight)
    : backend_(backend),
      goal_(goal),
      norm_(norm),
      first_weight_(primal_weight),
      weight_(primal_weight),
      stepping_{.cost_factor = goal == Goal::primal_feasibility ? 0.0 : 1.0,
                .bound_factor = goal == Goal::dual_feasibility ? kVanishing : 1.0},
      best_weight_(primal_weight) {}

double Halpern::measure() {
  look_ahead(backend_, stepping_);
  for (const Side side : kSides) sides_[side] = backend_.tally(side, stepping_);
  tally_ = sides_[kCols];
  merge(tally_, sides_[kRows]);

  const double primal = sides_[kCols][kStepSquares];
  const double dual = sides_[kRows][kStepSquares];
  const double interaction = sides_[kRows][kInteraction];
  // This step proves that the norm was estimated too low.
  if (interaction * interaction > norm_ * norm_ * primal * dual && norm_ < 1) {
    norm_ = 1;
    is_restart_due_ = true;
  }
  return std::sqrt(
      std::max(weight_ * primal + dual / weight_ + 2 * kStepShare / norm_ * interaction, 0.0));
}

/// The best weight is the ratio of the distances that y and x have still to go.
void Halpern::update_weight() {
  const double primal = std::sqrt(sides_[kCols][kDistanceSquares]);
  const double dual = std::sqrt(sides_[kRows][kDistanceSquares]);
  const auto is_telling = [](double distance) {
    return distance > kLeastDistance && distance < kMostDistance;
  };
  const double imbalance = std::abs(std::log(tally_[kDualResidual] / tally_[kPrimalResidual]));
  const bool is_lopsided = imbalance > std::log(kMostImbalance) && imbalance < kInfinity;
  if (is_telling(primal) && is_telling(dual) && !is_lopsided) {
    const double error = std::log(dual / (weight_ * primal));
    weight_errors_ = kIntegralMemory * weight_errors_ + error;
    weight_ *= std::exp(kProportionalGain * error + kIntegralGain * weight_errors_);
    weight_ = std::clamp(weight_, first_weight_ / kWeightRange, first_weight_ * kWeightRange);
  } else {
    weight_errors_ = 0;
    weight_ = best_weight_;
  }
  if (imbalance < least_imbalance_) {
    least_imbalance_ = imbalance;
    best_weight_ = weight_;
  }
}

void Halpern::restart() {
  if (iterations_ > 0) {
    if (goal_ == Goal::optimum) {
      update_weight();
      backend_.sift();
    }
    ++restarts_;
  }
  is_restart_due_ = false;
  stepping_.length = {kStepShare / norm_ / weight_, kStepShare / norm_ * weight_};
  stepping_.k = 0;
  backend_.restart();
  first_error_ = measure();
  last_error_ = kInfinity;
}

void Halpern::iterate(int count) {
  if (is_restart_due_) restart();
  backend_.iterate(stepping_, count);
  stepping_.k += count;
  iterations_ += count;
}

const Tally& Halpern::evaluate() {
  const double error = measure();
  const bool is_rising = error > std::exchange(last_error_, error);
  is_restart_due_ =
      is_restart_due_ || backend_.is_stale() || error <= kSufficientDecay * first_error_ ||
      (error <= kNecessaryDecay * first_error_ && is_rising) ||
      static_cast<double>(stepping_.k) >= kLongestEpoch * static_cast<double>(iterations_);
  return tally_;
}

}  // namespace infimum::lp::pdhg
