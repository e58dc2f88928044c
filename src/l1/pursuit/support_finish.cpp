#include "l1/pursuit/support_finish.hpp"

#include "l1/pursuit/continuation.hpp"

namespace infimum::l1 {
namespace {

/// Where the path is joined for Ax = b, as a share of the lambda at which x = 0.
constexpr double kJoiningLambda = 1e-4;

bool covers(In z, In x) {
  return std::ranges::equal(z, x,
                            [](double outer, double inner) { return outer != 0 || inner == 0; });
}

/// z without all but its `count` largest entries.
Vector largest_entries(In z, Index count) {
  Vector kept(z.begin(), z.end());
  if (count >= std::ssize(z)) return kept;
  std::ranges::nth_element(kept, kept.begin() + count,
                           [](double a, double b) { return std::abs(a) > std::abs(b); });
  const double cut = std::abs(kept[count]);
  std::ranges::transform(z, kept.begin(),
                         [&](double value) { return std::abs(value) > cut ? value : 0; });
  return kept;
}

}  // namespace

SupportFinish::SupportFinish(PursuitProblem& problem, double bytes)
    : p_(problem), set_(problem.context, problem.a, problem.b, problem.matrix.norms(), bytes) {}

bool SupportFinish::fits(In z) const {
  return p_.penalty.is_weighted_norm() && !p_.matrix.given().is_single_precision() &&
         norm_1(signs(z)) <= std::min(set_.capacity(), p_.a.rows());
}

bool SupportFinish::try_support(In z, In y) {
  if (!holds_solution_ || !covers(z, set_.x())) {
    holds_solution_ = false;
    if (!fits(z)) return false;
    set_.start_from(z);
    const auto fit = set_.match_on_support(times(-1, set_.residual()), Vector(z.size()));
    const Vector least_squares = combined(set_.residual(), -1, fit.image);
    const Vector x = combined(z, 1, fit.x);
    if (p_.sigma > 0) {
      const auto slope = set_.match_on_support(Vector(y.size()), p_.penalty.slopes(z));
      const double lambda = p_.lambda_at_sigma(least_squares, slope.image);
      const Vector shrunk = combined(x, -lambda, slope.x);
      return lambda > 0 && signs(shrunk) == signs(z) &&
             p_.offer_optimum(shrunk, combined(least_squares, lambda, slope.image));
    }
    if (!p_.is_negligible(norm(least_squares))) return false;
    set_.start_from(p_.pruned(x));
    holds_solution_ = true;
  }
  return p_.offer_optimum(
      set_.x(), combined(y, 1, set_.match_on_support(y, p_.penalty.slopes(set_.x())).image));
}

bool SupportFinish::try_path(In z, In y) {
  const Vector start = largest_entries(z, p_.a.rows());
  if (!fits(start)) return false;
  holds_solution_ = false;
  const double highest = p_.penalty.dual_norm(p_.a.multiply_transposed(p_.b));
  const double lambda =
      p_.sigma > 0 ? std::min(p_.sigma / norm(y), highest / 2) : kJoiningLambda * highest;
  if (!(lambda > 0)) return false;
  set_.start_from(start);
  set_.solve(lasso_penalty(p_, lambda));
  return follow_lasso_path(p_, set_, lambda);
}

}  // namespace infimum::l1
