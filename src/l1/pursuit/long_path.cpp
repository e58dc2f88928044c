#include "l1/pursuit/long_path.hpp"

#include "l1/lasso/dual_active_set.hpp"

namespace infimum::l1 {
namespace {

/// Lambda starts at this share of ‖Aᵀb‖∞, near where the Gram matrix gave up, and falls tenfold so
/// many times.
constexpr double kFirstLongLambda = 1e-14;
constexpr int kLongDecades = 9;
/// The lasso's own gap does not matter, so x need not be rounded with care.
constexpr double kRoughRounding = 0.1;

bool descend(PursuitProblem& p, const GivenLasso& given) {
  DualActiveSet set(p.context, given, given.long_matrix(), {}, p.point());
  double lambda = kFirstLongLambda * p.penalty.dual_norm(given.a.multiply_transposed(given.b));
  for (int decade = 0; decade < kLongDecades; ++decade, lambda /= 10) {
    set.solve(given.penalty(lambda).slopes);
    const Vector y = shortened(set.dual_point());
    if (norm(y) > p.tolerance * given.b_size) continue;
    const Vector x = times(given.unit, set.point().x);
    if (p.offer_given_optimum(x, y) || p.offer_below_bound(x, y)) return true;
  }
  return false;
}

}  // namespace

bool follow_long_path(PursuitProblem& problem, const Matrix& a) {
  if (problem.has_sigma() || !problem.matrix.can_factor_in_double_double()) return false;
  LassoOptions options;
  options.tolerance = kRoughRounding;
  options.weights = problem.options.weights;
  options.nonnegative = problem.options.nonnegative;
  const GivenLasso given(problem.context, a, problem.given_b(), options, false);
  try {
    return descend(problem, given);
  } catch (const Halt& halt) {
    if (halt.status != Status::numerical_trouble) throw;
    return false;
  }
}

}  // namespace infimum::l1
