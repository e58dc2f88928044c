#include "l1/pursuit/gradient_pursuit.hpp"

#include "l1/gradient/accelerated_gradient.hpp"
#include "l1/gradient/least_squares.hpp"
#include "l1/stall_guard.hpp"

namespace infimum::l1 {
namespace {

/// The first lambda, as a share of the largest correlation.
constexpr double kGradientContinuation = 0.5;
constexpr double kLargestLambdaGrowth = 2;
/// Lambda is multiplied by (sigma / ‖r‖)^gain. The gain grows while lambda moves slowly and x lags
/// by few steps, until a step would close the last share of the way.
constexpr double kLeastGain = 0.5;
constexpr double kGainGrowth = 1.2;
constexpr double kSlowMove = 0.05;
constexpr double kLaggingSteps = 20;
constexpr double kSafeGain = 0.05;
/// For Ax = b, the residual is steered to cost this share of the tolerance.
constexpr double kResidualShare = 0.1;
/// A start that fits b well gives no lambda. It gets at least this share of the highest.
constexpr double kLeastFirstLambda = 0.1;
/// For Ax = b, a group that adds less than this many residuals to Ax stems from lambda alone.
constexpr double kSpuriousResiduals = 30;
constexpr int kMostCleaningSteps = 100;
constexpr double kInconsistentCosine = 1e-5;
/// The error must fall to this share within so many steps, or within as many as were taken before.
constexpr std::int64_t kHastySteps = 400;
constexpr double kHastyProgress = 0.1;
constexpr std::int64_t kPatientSteps = 3000;
constexpr double kPatientProgress = 0.5;

class GradientPursuit {
 public:
  explicit GradientPursuit(PursuitProblem& problem)
      : p_(problem),
        size_(norm(p_.b)),
        iterate_(p_.a, p_.b, p_.matrix.norms(), shortened_to_fit(p_.a, p_.b, p_.point()),
                 p_.penalty.width(), p_.penalty.is_nonnegative()) {}

  bool run(StallGuard& guard) {
    for (bool is_first = true;; is_first = false) {
      measure();
      const double error = estimated_error();
      p_.context.report("gradient", objective_, std::max(length_ - p_.sigma, 0.0) / size_, error);
      if (error <= wanted_) {
        if (offer()) return true;
        wanted_ = std::min(wanted_, error) / 2;
      }
      if (proves_infeasible()) return true;
      if (!std::isfinite(length_) || wanted_ < kEpsilon || guard.has_stalled(error)) return false;
      lambda_ = is_first || lambda_ == 0 ? first_lambda() : next_lambda();
      p_.context.begin_iteration();
      iterate_.step(lambda_, p_.penalty.weights());
    }
  }

  [[nodiscard]] In x() const { return iterate_.x(); }

 private:
  void measure() {
    length_ = norm(iterate_.residual());
    top_ = p_.penalty.dual_norm(iterate_.correlation());
    objective_ = p_.penalty(x());
  }

  [[nodiscard]] double first_lambda() const {
    if (objective_ == 0) return kGradientContinuation * top_;
    const double least = p_.sigma > 0 ? std::min(p_.sigma / size_, 1.0) : 1;
    return std::max(
        std::clamp(dot(x(), iterate_.correlation()) / objective_, kGradientContinuation * top_,
                   top_),
        kLeastFirstLambda * least * p_.penalty.dual_norm(p_.a.multiply_transposed(p_.b)));
  }

  /// Near the least residual, lambda hardly changes ‖r‖, and must move further than ‖r‖ is off.
  /// That is safe for as long as x keeps up with it.
  void adapt_gain(double ratio) {
    const double move = gain_ * std::abs(std::log(ratio));
    const bool keeps_up = std::abs(top_ / lambda_ - 1) < kLaggingSteps * move;
    if (move > kSlowMove || !p_.has_sigma() || !keeps_up) {
      gain_ = std::max(kLeastGain, gain_ / kGainGrowth);
      return;
    }
    double reachable = 0;  // About the square of the part of r that the support can change.
    for (std::size_t j = 0; j < x().size(); ++j) {
      if (x()[j] != 0) reachable += std::pow(iterate_.correlation()[j] / p_.matrix.norms()[j], 2);
    }
    const double most = kSafeGain * length_ * length_ / reachable;
    gain_ = std::max(kLeastGain, std::min(kGainGrowth * gain_, most));
  }

  /// The residual grows with lambda, and at most in proportion.
  [[nodiscard]] double next_lambda() {
    // For Ax = b the bound exceeds the objective by ‖r‖² / lambda.
    const double aim =
        p_.has_sigma() ? p_.sigma
                       : kResidualShare * wanted_ * std::min(size_, objective_ * lambda_ / length_);
    const double ratio = aim / length_;
    adapt_gain(ratio);
    return std::max(
        lambda_ * std::min(kLargestLambdaGrowth, std::pow(ratio, gain_)),
        iterate_.lowered(lambda_, lambda_ * std::min(std::pow(ratio, 2 * gain_), 1.0), top_));
  }

  /// The t nearest to 0 with ‖b - (1 + t) Ax‖ = sigma, or NaN. It costs the objective only in the
  /// second order, so lambda need not be exact.
  [[nodiscard]] double stretch(In residual) const {
    const double square = dot(residual, residual);
    const double gain = dot(residual, p_.b) - square;
    const double excess = square - p_.sigma * p_.sigma;
    const double image = size_ * size_ - 2 * gain - square;
    return excess / (gain + std::sqrt(gain * gain - image * excess));
  }

  /// What the check would find, known without a pass. It is above 1 while no point is feasible.
  [[nodiscard]] double estimated_error() const {
    const double excess = std::max(length_ - p_.sigma, 0.0) / size_;
    if (objective_ == 0) return excess;
    const Vector& r = iterate_.residual();
    const double bound = (dot(p_.b, r) - p_.sigma * length_) / top_;
    const double objective = objective_ * (1 + (p_.has_sigma() ? stretch(r) : 0));
    if (!std::isfinite(objective) || !std::isfinite(bound)) return 1 + excess;
    const double leak = p_.penalty.leak(iterate_.correlation(), p_.matrix.norms(), x()).largest;
    return std::max({std::abs(1 - bound / objective), p_.has_sigma() ? 0 : excess,
                     p_.tolerance * leak / (p_.accuracy.cosine * length_)});
  }

  bool offer() {
    const Vector residual = combined(p_.b, -1, p_.a.multiply(x()));
    if (!p_.has_sigma() && p_.offer_optimum(cleaned(), iterate_.residual())) return true;
    const double scale = p_.has_sigma() && objective_ > 0 ? 1 + stretch(residual) : 1;
    return scale > 0 && p_.offer_optimum(times(scale, x()), iterate_.residual());
  }

  /// The least-squares fit on the groups that do not vanish with lambda.
  [[nodiscard]] Vector cleaned() const {
    Vector kept = iterate_.x();
    Vector norms(p_.matrix.norms().begin(), p_.matrix.norms().end());
    for (Index g = 0; g < p_.penalty.groups(); ++g) {
      const double part = p_.penalty.magnitude(kept, g) * norm_max(p_.penalty.part(In(norms), g));
      if (part > kSpuriousResiduals * length_) continue;
      std::ranges::fill(p_.penalty.part(Out(kept), g), 0);
      std::ranges::fill(p_.penalty.part(Out(norms), g), kInfinite);
    }
    Vector residual = combined(p_.b, -1, p_.a.multiply(kept));
    add(kept, 1,
        least_squares_steps(p_.a, norms, residual, kResidualShare * length_, kMostCleaningSteps));
    return p_.penalty.projected(kept);
  }

  bool proves_infeasible() {
    if (length_ <= p_.sigma || p_.is_negligible(length_)) return false;
    if (top_ > suspect_ * length_) return false;
    suspect_ /= 100;
    p_.keep(x());
    return p_.offer_infeasible(iterate_.residual());
  }

  PursuitProblem& p_;
  double size_;  ///< ‖b‖.
  AcceleratedGradient iterate_;
  double lambda_ = 0;
  double gain_ = kLeastGain;
  double length_ = 0;     ///< ‖r‖.
  double top_ = 0;        ///< The least lambda for which r is a dual point.
  double objective_ = 0;  ///< Of x.
  double wanted_ = p_.tolerance;
  /// A residual that correlates this little may be that of an inconsistent system.
  double suspect_ = kInconsistentCosine * p_.penalty.dual_norm(p_.matrix.norms());
};

}  // namespace

bool pursue_by_gradient(PursuitProblem& problem, bool is_hasty, std::int64_t most_steps) {
  StallGuard guard = is_hasty ? StallGuard(kHastySteps, kHastyProgress, most_steps)
                              : StallGuard(kPatientSteps, kPatientProgress, most_steps);
  GradientPursuit pursuit(problem);
  try {
    if (pursuit.run(guard)) return true;
  } catch (const Halt&) {
    problem.keep(pursuit.x());
    throw;
  }
  if (std::isfinite(norm_1(pursuit.x()))) problem.keep(pursuit.x());
  return false;
}

}  // namespace infimum::l1
