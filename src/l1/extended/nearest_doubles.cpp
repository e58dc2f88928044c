#include "l1/extended/nearest_doubles.hpp"

#include <utility>

namespace infimum::l1 {
namespace {

constexpr double kMostNudges = 8192;
constexpr double kMostNudgingWork = 1e8;
/// A nudge moves the worst miss by at least this share of it.
constexpr double kFinestNudge = 1.0 / 1024;

struct Rounded {
  Vector y;
  Vector misses;  ///< R(y − x).
};

/// Babai's nearest plane: from the last coefficient back, each makes up for those already rounded.
Rounded by_nearest_plane(const LongBasis& basis, const LongVector& x, Index nudged, double nudge) {
  Rounded result{Vector(x.size()), Vector(x.size())};
  for (Index k = basis.size(); k-- > 0;) {
    const LongVector& column = basis.upper(k);
    const double shift = (k == nudged ? nudge : 0) - result.misses[k] / column[k].high;
    result.y[k] = (x[k] + DoubleDouble{shift}).high;
    const double error = (DoubleDouble{result.y[k]} - x[k]).high;
    for (Index i = 0; i <= k; ++i) result.misses[i] += column[i].high * error;
  }
  return result;
}

}  // namespace

// What remains is the spacing of the doubles at the worst coefficient. A later column that is
// nearly parallel to it can move at little cost, and each of its last digits lands elsewhere in
// that space.
Vector nearest_doubles(const LongBasis& basis, const LongVector& x, double enough) {
  Rounded best = by_nearest_plane(basis, x, 0, 0);
  if (norm(best.misses) <= enough) return best.y;
  const auto worst = static_cast<Index>(
      std::ranges::max_element(best.misses, {}, [](double miss) { return std::abs(miss); }) -
      best.misses.begin());
  if (worst + 1 == basis.size()) return best.y;
  const auto leverage = [&](Index k) {
    return std::abs(basis.upper(k)[worst].high / basis.upper(k)[k].high);
  };
  Index lever = worst + 1;
  for (Index k = lever; k < basis.size(); ++k) lever = leverage(k) > leverage(lever) ? k : lever;
  if (!(leverage(lever) > 1)) return best.y;

  const double size = std::abs(best.y[lever]);
  const double step =
      std::max(std::nextafter(size, kInfinite) - size,
               kFinestNudge * std::abs(best.misses[worst] / basis.upper(lever)[worst].high));
  const double most = std::min(kMostNudges, kMostNudgingWork / basis.size() / basis.size());
  for (int count = 1; count <= most && norm(best.misses) > enough; ++count) {
    for (const int steps : {count, -count}) {
      Rounded trial = by_nearest_plane(basis, x, lever, steps * step);
      if (norm(trial.misses) < norm(best.misses)) best = std::move(trial);
    }
  }
  return best.y;
}

}  // namespace infimum::l1
