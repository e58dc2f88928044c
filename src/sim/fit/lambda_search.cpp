#include "sim/fit/lambda_search.hpp"

namespace infimum::sim {
namespace {

/// λ = 2^(level / this).
constexpr double kLevelsPerOctave = 4;
constexpr int kLowestLevel = -68;
constexpr int kHighestLevel = 20;
constexpr int kMostTrials = 10;
constexpr double kTrialAccuracy = 3e-2;
/// In log₂ of the count.
constexpr double kCloseEnough = 0.1;
/// Dense networks keep a fifth of their weights near this λ, and the count goes as λ^−kUsualSlope.
constexpr double kUsualLambda = 0.01;
constexpr double kUsualShare = 0.2;
constexpr double kUsualSlope = 0.4;
constexpr double kLeastSlope = 0.05;

double lambda_at(int level) {
  return std::exp2(level / kLevelsPerOctave);
}

}  // namespace

double search_lambda(RowAdmm& admm, double wanted, double share) {
  int low = kLowestLevel;
  int high = kHighestLevel;
  const auto level_near = [&](double octaves) {
    return static_cast<int>(std::clamp<double>(std::round(kLevelsPerOctave * octaves), low, high));
  };
  int level = level_near(std::log2(kUsualLambda) - std::log2(share / kUsualShare) / kUsualSlope);
  double last_octaves = 0;
  double last_excess = 0;
  for (int trial = 0; trial < kMostTrials && low < high; ++trial) {
    admm.run(lambda_at(level), kTrialAccuracy);
    const double excess = std::log2((admm.nonzeros() + 1) / (wanted + 1));
    if (std::abs(excess) <= kCloseEnough) break;
    // Too many can still be trimmed, so that level stays a candidate.
    if (excess > 0) {
      low = level;
    } else {
      high = std::max(level - 1, low);
    }
    const double octaves = level / kLevelsPerOctave;
    const double slope =
        trial == 0 ? kUsualSlope
                   : std::max((last_excess - excess) / (octaves - last_octaves), kLeastSlope);
    const int next = level_near(octaves + excess / slope);
    if (next == level) break;
    last_octaves = octaves;
    last_excess = excess;
    level = next;
  }
  return lambda_at(level);
}

}  // namespace infimum::sim
