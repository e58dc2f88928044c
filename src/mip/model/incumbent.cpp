#include "mip/model/incumbent.hpp"

#include <algorithm>
#include <cmath>

namespace infimum::mip {
namespace {

/// Objectives this near, relative to their size, are equal.
constexpr double kSameObjective = 1e-11;
/// What a relaxation's bound may be off by, in steps of the objective and relative to its size.
constexpr double kStepError = 1e-4;
constexpr double kBoundError = 1e-9;

}  // namespace

std::optional<double> Incumbent::offer(std::vector<double> x) {
  std::optional<Solution> solution = frame_->verify(std::move(x));
  if (!solution) return std::nullopt;
  const double found = solution->objective;
  adopt(std::move(*solution));
  return found;
}

void Incumbent::adopt(Solution solution) {
  if (solution.objective < std::min(objective(), limit_))
    best_ = std::make_shared<const Solution>(std::move(solution));
}

double Incumbent::target_for(double bound) const {
  const double least = rounded_up(bound);
  if (!std::isfinite(least)) return least;
  const double share = std::min(gap_.relative, 0.5);
  return std::max(least + gap_.absolute, least / (1 - std::copysign(share, least)));
}

bool Incumbent::merge(const Incumbent& other) {
  if (!(other.objective() < objective())) return false;
  best_ = other.best_;
  return true;
}

double Incumbent::cutoff() const {
  if (!best_) return limit_;
  const double best = objective();
  const double plain = best - kSameObjective * std::abs(best);
  const double step = frame_->objective_step;
  if (step == 0) return plain;
  const double error = kStepError * step + kBoundError * std::abs(best);
  const double steps = std::ceil((best - error - frame_->offset) / step) - 1;
  return std::min(plain, frame_->offset + steps * step + error);
}

bool Incumbent::closes_gap(double bound) const {
  if (bound >= cutoff()) return true;
  return best_ && objective() - rounded_up(bound) <=
                      std::max(gap_.absolute, gap_.relative * std::abs(objective()));
}

double Incumbent::rounded_up(double bound) const {
  const double step = frame_->objective_step;
  if (step == 0 || !std::isfinite(bound)) return bound;
  const double error = kStepError * step + kBoundError * std::abs(bound);
  return std::max(bound,
                  frame_->offset + step * std::ceil((bound - error - frame_->offset) / step));
}

}  // namespace infimum::mip
