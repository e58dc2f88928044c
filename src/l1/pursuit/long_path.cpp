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

constexpr int kMostSecantSteps = 40;

bool descend(PursuitProblem& p, const GivenLasso& given, DualActiveSet& set) {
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

/// ‖r‖² is piecewise linear in lambda², so a secant step is exact once the support holds.
bool meet_sigma(PursuitProblem& p, const GivenLasso& given, DualActiveSet& set) {
  const Vector residual = combined(given.b, -1 / given.unit, given.a.multiply(p.point()));
  double lambda = p.penalty.dual_norm(given.a.multiply_transposed(residual));
  double last_lambda = 0;
  double last_square = 0;
  for (int step = 0; step < kMostSecantSteps && lambda > 0; ++step) {
    set.solve(given.penalty(lambda).slopes);
    const Vector y = shortened(set.dual_point());
    const Vector x = set.point().x;
    if (p.offer_given_optimum(times(given.unit, x), y)) return true;
    // Rounding x to doubles must not carry the residual past sigma.
    const double aim = p.sigma / given.unit - rounding_of_residual(given.sizes, x, given.b);
    const double square = dot(y, y);
    const double slope = (square - last_square) / (lambda * lambda - last_lambda * last_lambda);
    if (!(slope > 0)) break;
    const double next = lambda * lambda + (aim * aim - square) / slope;
    last_lambda = lambda;
    last_square = square;
    lambda = std::clamp(std::sqrt(std::max(next, 0.0)), lambda / 10, 10 * lambda);
  }
  return false;
}

}  // namespace

bool follow_long_path(PursuitProblem& problem, const Matrix& a) {
  if (!problem.matrix.can_factor_in_double_double()) return false;
  LassoOptions options;
  options.tolerance = kRoughRounding;
  options.weights = problem.options.weights;
  options.nonnegative = problem.options.nonnegative;
  const GivenLasso given(problem.context, a, problem.given_b(), options, false);
  try {
    DualActiveSet set(problem.context, given, given.long_matrix(), {}, problem.point());
    return (problem.has_sigma() ? meet_sigma : descend)(problem, given, set);
  } catch (const Halt& halt) {
    if (halt.status != Status::numerical_trouble) throw;
    return false;
  }
}

}  // namespace infimum::l1
