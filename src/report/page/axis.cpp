#include "report/page/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace infimum::page {
namespace {

constexpr double kMostIntervals = 4;
/// Beyond these, differences and steps would overflow or vanish.
constexpr double kLargestShown = 1e300;
constexpr double kLeastRelativeSpan = 1e-5;

/// The least of 1, 2 or 5 times a power of ten that is at least `size`.
double round_step(double size) {
  const double power = std::pow(10, std::floor(std::log10(size)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= size) return factor * power;
  }
  return 10 * power;
}

}  // namespace

bool Axis::can_show(double value) const {
  return std::abs(value) < kLargestShown && (!is_logarithmic_ || value > 0);
}

double Axis::along(double value) const {
  return is_logarithmic_ ? std::log10(value) : value;
}

void Axis::include(double value) {
  low_ = std::min(low_, along(value));
  high_ = std::max(high_, along(value));
}

std::vector<Tick> Axis::settle() {
  const double size = std::max({std::abs(low_), std::abs(high_), 1 / kLargestShown});
  const double span =
      high_ > low_ ? std::max(high_ - low_, kLeastRelativeSpan * size) : std::max(size, 1.0);
  const double step = round_step(std::max(span / kMostIntervals, is_logarithmic_ ? 1.0 : 0.0));
  const double first = std::floor(low_ / step);
  const auto count = static_cast<int>(std::max(1.0, std::ceil(high_ / step) - first));
  low_ = first * step;
  high_ = (first + count) * step;
  std::vector<Tick> ticks;
  for (int k = 0; k <= count; ++k) {
    const double value = (first + k) * step + 0.0;
    ticks.push_back({1.0 * k / count, is_logarithmic_ ? fmt::format("1e{:.0f}", value)
                                                      : fmt::format("{:.7g}", value)});
  }
  return ticks;
}

}  // namespace infimum::page
