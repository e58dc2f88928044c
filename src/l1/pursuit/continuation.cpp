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
    const double least_lambda = kLeastLambda * norm_max(p_.matrix.norms()) * norm(p_.b);
    for (int pass = 0; pass < kMostPasses; ++pass) {
      p_.context.begin_iteration();
      const Vector correlation = p_.a.multiply_transposed(set_.residual());
      top_ = norm_max(correlation);
      if (proves_infeasible() || examine_support()) return true;
      if (lambda_ <= least_lambda) return false;
      const Vector penalty(p_.a.cols(), lambda_);
      if (!set_.grow(correlation, penalty)) return false;
      set_.solve(penalty);
      p_.keep(set_.x());
    }
    return false;
  }

 private:
  bool proves_infeasible() {
    const double length = norm(set_.residual());
    if (length <= p_.sigma || top_ > suspect_cosine_ * norm_max(p_.matrix.norms()) * length)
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
    const Vector sign = signs(set_.x());
    const auto slope = set_.match_on_support(Vector(p_.b.size()), sign);
    const Vector least_squares = combined(set_.residual(), -lambda_, slope.image);
    const double length = norm(set_.residual());
    p_.context.report("working set", norm_1(set_.x()),
                      std::max(length - p_.sigma, 0.0) / norm(p_.b), gap(set_.x()));
    if (p_.sigma > 0) {
      if (length <= p_.sigma * (1 + kSettled) && offer(set_.x())) return true;
      aim_at_sigma(p_.lambda_at_sigma(least_squares, slope.image), lower);
      return false;
    }
    const Vector end = p_.pruned(combined(set_.x(), lambda_, slope.x));
    const bool ends_here = p_.is_negligible(norm(least_squares)) &&
                           dot(sign, end) >= (1 - p_.tolerance / 2) * norm_1(end);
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

  /// What the check would find, known without a pass.
  [[nodiscard]] double gap(In x) const {
    const double bound = (dot(p_.b, set_.residual()) - p_.sigma * norm(set_.residual())) / top_;
    return std::abs(1 - bound / norm_1(x));
  }

  bool offer(const Vector& x) {
    return gap(x) <= p_.tolerance && p_.offer_optimum(x, set_.residual());
  }

  PursuitProblem& p_;
  WorkingSet& set_;
  double lambda_;
  double top_ = 0;  ///< ‖Aᵀr‖∞.
  double suspect_cosine_ = kSuspectCosine;
  int aims_ = 0;
  double too_low_ = 0;
  double too_high_ = std::numeric_limits<double>::infinity();
};

}  // namespace

bool follow_lasso_path(PursuitProblem& problem, WorkingSet& set, double lambda) {
  return Continuation(problem, set, lambda).run();
}

}  // namespace infimum::l1
