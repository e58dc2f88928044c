#include "l1/lasso/lasso_bounds.hpp"

namespace infimum::l1 {
namespace {

/// The tilt takes this share of the tolerance, if that makes it this many times the rounding.
constexpr double kTiltShare = 0.25;
constexpr double kLeastTilt = 4;
/// It waits for this error, which an exact fit never reaches. There it would let x drift far.
constexpr double kErrorToTilt = 1e-3;

/// The dual objective along the residual, without the constraints of the one-sided columns.
class DualRay {
 public:
  /// Every rounding error counts against the bound for side = 1, and in its favour for side = −1.
  DualRay(const GivenLasso& given, const Penalty& penalty, const Fit& fit, double side)
      : given_(given), penalty_(penalty), fit_(fit), doubt_(side * fit.doubt) {}

  [[nodiscard]] double pull(std::size_t j) const {
    return penalty_.pull(fit_.correlation[j]) + doubt_ * given_.sizes[j];
  }

  /// The penalised columns that pull more than their slopes. No others affect the bound.
  [[nodiscard]] std::vector<Index> steep_columns() const {
    std::vector<Index> steep(fit_.correlation.size() + 1);
    std::size_t count = 0;
    for (Index j = 0; j < std::ssize(fit_.correlation); ++j) {
      steep[count] = j;
      count += pull(j) > penalty_.slopes[j] ? 1 : 0;
    }
    steep.resize(count);
    std::erase_if(steep, [&](Index j) { return given_.weights[j] == 0; });
    return steep;
  }

  struct Point {
    double scale = 0;
    double objective = 0;
  };
  /// The better of the residual itself, which a ridge allows, and its largest multiple at which
  /// the gradient of the smooth terms at x is within the slopes.
  [[nodiscard]] Point best(In x, std::span<const Index> steep) const {
    double scale = 1;
    for (const Index j : steep) {
      const double gradient = pull(j) - penalty_.ridge(j) * std::abs(x[j]);
      if (scale * gradient > penalty_.slopes[j]) scale = penalty_.slopes[j] / gradient;
    }
    Point point;
    const auto offer = [&](double multiple, double objective) {
      if (objective > point.objective) point = {multiple, objective};
    };
    offer(scale, smooth_part(scale) - ridge_part(steep, scale, scale));
    if (!penalty_.ridges.empty() && scale < 1)
      offer(1, smooth_part(1) - ridge_part(steep, 1, scale));
    return point;
  }

 private:
  [[nodiscard]] double smooth_part(double scale) const {
    return scale * (fit_.gain - scale * fit_.length * fit_.length / 2 - doubt_ * fit_.reach);
  }

  /// Up to the scale `safe`, the columns whose ridge is 0 are known to be within their slopes.
  [[nodiscard]] double ridge_part(std::span<const Index> steep, double scale, double safe) const {
    if (penalty_.ridges.empty()) return 0;
    double sum = 0;
    for (const Index j : steep) {
      const double excess = scale * pull(j) - penalty_.slopes[j];
      if (excess > 0 && (penalty_.ridges[j] > 0 || scale > safe))
        sum += excess / penalty_.ridges[j] * excess / 2;
    }
    return sum;
  }

  const GivenLasso& given_;
  const Penalty& penalty_;
  const Fit& fit_;
  double doubt_;
};

}  // namespace

Bounds bounds_of(const LassoProblem& problem, const Penalty& penalty, In x, const Fit& fit) {
  const GivenLasso& given = problem.given();
  const DualRay sure(given, penalty, fit, 1);
  const DualRay hopeful(given, penalty, fit, -1);
  const double primal = fit.length * fit.length / 2 + penalty.of(x);
  const std::vector<Index> steep = sure.steep_columns();
  DualRay::Point point = sure.best(x, steep);
  double shortfall = std::abs(primal - point.objective);
  bool may_be_feasible = true;
  for (const Index j : problem.one_sided()) {
    if (!(sure.pull(j) > 0)) continue;
    point = {};
    may_be_feasible = may_be_feasible && hopeful.pull(j) <= 0;
    shortfall += sure.pull(j) * (2 * x[j] + sure.pull(j) / given.norms[j] / given.norms[j]);
  }
  const double gap = given.relative_gap(primal - point.objective, primal, fit.length);
  return {.primal = primal,
          .dual = point.objective,
          .dual_scale = point.scale,
          .gap = gap,
          .error = problem.one_sided().empty() ? gap : shortfall / primal,
          .is_within_rounding = may_be_feasible && primal <= hopeful.best(x, steep).objective};
}

void screen(const GivenLasso& given, const Bounds& bounds, In x, const Fit& fit, Penalty& penalty) {
  if (!given.has_exact_norms) return;
  const double radius =
      std::sqrt(2 * (std::abs(bounds.primal - bounds.dual) + given.tolerance * bounds.primal));
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double most =
        bounds.dual_scale * penalty.pull(fit.correlation[j]) + radius * given.norms[j];
    if (most < penalty.slopes[j] && x[j] == 0) penalty.slopes[j] = kInfinite;
  }
}

void tilt(const LassoProblem& problem, const Bounds& bounds, In x, const Fit& fit,
          Penalty& penalty) {
  const GivenLasso& given = problem.given();
  double size = fit.length;
  for (const Index j : problem.one_sided()) size += given.sizes[j] * x[j];
  const bool is_near = bounds.error < std::max(kErrorToTilt, given.tolerance);
  const double share = is_near ? kTiltShare * given.tolerance * bounds.primal / size : 0;
  for (const Index j : problem.one_sided()) {
    if (penalty.slopes[j] < kInfinite)
      penalty.slopes[j] = share > kLeastTilt * fit.doubt ? -share * given.sizes[j] : 0;
  }
}

}  // namespace infimum::l1
