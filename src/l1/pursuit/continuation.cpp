#include "l1/pursuit/continuation.hpp"

#include <limits>

namespace infimum::l1 {
namespace {

/// No column is this much above lambda, relatively, once the lasso is solved.
constexpr double kSettled = 1e-10;
/// Below this share of ‖Aᵀb‖∞, the residual is rounding.
constexpr double kLeastLambda = 1e-15;
constexpr int kMostPasses = 2000;
/// A residual at this cosine to every column may be that of an inconsistent system.
constexpr double kSuspectCosine = 1e-5;
/// After this many aims at sigma, each waits for its lasso to be solved, so that a bracket holds.
constexpr int kHastyAims = 8;

class Continuation {
 public:
  Continuation(PursuitProblem& problem, WorkingSet& set, double lambda)
      : p_(problem), set_(set), lambda_(lambda) {}

  bool run() {
    const double least_lambda = kLeastLambda * steepest_ * norm(p_.b);
    for (int pass = 0; pass < kMostPasses; ++pass) {
      p_.context.begin_iteration();
      const Vector correlation = p_.a.multiply_transposed(set_.residual());
      top_ = p_.penalty.dual_norm(correlation);
      if (proves_infeasible() || examine_support()) return true;
      if (lambda_ <= least_lambda) break;
      const Penalty penalty = lasso_penalty(p_, lambda_);
      if (!set_.grow(correlation, penalty)) return false;
      set_.solve(penalty);
      p_.keep(set_.x());
    }
    return !fallback_x_.empty() && p_.offer_below_bound(fallback_x_, fallback_y_);
  }

 private:
  bool proves_infeasible() {
    const double length = norm(set_.residual());
    if (length <= p_.sigma || (!p_.has_sigma() && p_.is_negligible(length)) ||
        top_ > suspect_cosine_ * steepest_ * length)
      return false;
    suspect_cosine_ *= kSuspectCosine;
    return p_.offer_infeasible(set_.residual());
  }

  /// Offers the end of the present piece of the path, or else picks the next lambda.
  bool examine_support() {
    const double lower = std::min(lambda_, kContinuationShare * top_);
    if (norm_max(set_.x()) == 0) {
      lambda_ = lower;
      return false;
    }
    const Vector sign = p_.penalty.slopes(set_.x());
    const auto slope = set_.match_on_support(Vector(p_.b.size()), sign);
    const Vector least_squares = combined(set_.residual(), -lambda_, slope.image);
    const double length = norm(set_.residual());
    p_.context.report("working set", p_.penalty(set_.x()),
                      std::max(length - p_.sigma, 0.0) / norm(p_.b), gap(set_.x()));
    if (p_.sigma > 0) {
      if (length <= p_.sigma * (1 + kSettled) && offer(set_.x())) return true;
      aim_at_sigma(p_.lambda_at_sigma(least_squares, slope.image), lower);
      return false;
    }
    note_fallback(length);
    const Vector end = p_.pruned(combined(set_.x(), lambda_, slope.x));
    const bool ends_here = p_.is_negligible(norm(least_squares)) &&
                           dot(sign, end) >= (1 - p_.tolerance / 2) * p_.penalty(end);
    if (ends_here ? offer(end) : p_.is_negligible(length) && offer(set_.x())) return true;
    // If b is a little outside the range of A, that part of r spoils it as a dual point.
    if (ends_here && is_settled() && p_.offer_optimum(end, slope.image)) return true;
    if (!ends_here || is_settled()) lambda_ = lower;
    return false;
  }

  void aim_at_sigma(double aim, double lower) {
    if (is_settled()) (norm(set_.residual()) > p_.sigma ? too_high_ : too_low_) = lambda_;
    if (aim > lower && ++aims_ > kHastyAims && !is_settled()) return;
    lambda_ = std::max(aim, lower);
    const bool is_inside =
        lambda_ >= too_low_ * (1 - kSettled) && lambda_ <= too_high_ * (1 + kSettled);
    if (!is_inside && too_low_ > 0 && std::isfinite(too_high_))
      lambda_ = std::sqrt(too_low_ * too_high_);
  }

  [[nodiscard]] bool is_settled() const {
    return top_ <= lambda_ * (1 + std::min(kSettled, p_.tolerance));
  }

  /// The bound's excess over the objective, as the check would find it.
  [[nodiscard]] double signed_gap(In x) const {
    const double bound = (dot(p_.b, set_.residual()) - p_.sigma * norm(set_.residual())) / top_;
    return bound / p_.penalty(x) - 1;
  }
  [[nodiscard]] double gap(In x) const { return std::abs(signed_gap(x)); }

  /// With an ill-conditioned A the path may have no end within the digits of b.
  void note_fallback(double length) {
    if (!p_.is_negligible(length) || !(signed_gap(set_.x()) > 0)) return;
    fallback_x_ = set_.x();
    fallback_y_ = p_.matrix.scaled().mapped(set_.residual());
  }

  bool offer(const Vector& x) {
    return gap(x) <= p_.tolerance && p_.offer_optimum(x, set_.residual());
  }

  PursuitProblem& p_;
  WorkingSet& set_;
  double lambda_;
  double steepest_ = p_.penalty.dual_norm(p_.matrix.norms());
  Vector fallback_x_;
  Vector fallback_y_;
  double top_ = 0;  ///< ‖Aᵀr‖∞.
  double suspect_cosine_ = kSuspectCosine;
  int aims_ = 0;
  double too_low_ = 0;
  double too_high_ = std::numeric_limits<double>::infinity();
};

}  // namespace

Penalty lasso_penalty(const PursuitProblem& problem, double lambda) {
  return {times(lambda, problem.penalty.weights()), {}, problem.penalty.is_nonnegative()};
}

bool follow_lasso_path(PursuitProblem& problem, WorkingSet& set, double lambda) {
  return Continuation(problem, set, lambda).run();
}

}  // namespace infimum::l1
