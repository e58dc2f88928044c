#include "l1/lasso/lasso_check.hpp"

#include <numeric>

namespace infimum::l1 {

Correlations correlations_with(const GivenLasso& given, In penalties, const LongVector& point) {
  // No column's norm exceeds that of the whole matrix.
  const Vector sizes = times(given.has_exact_norms ? 1 : std::sqrt(given.a->cols()), given.sizes);
  Vector limits = combined(penalties, kLongRounding * long_norm(point).high, sizes);
  return {long_correlations(*given.a, sizes, point, limits), std::move(limits)};
}

DoubleDouble lasso_lower_bound(const GivenLasso& given, In penalties, const LongVector& point) {
  const DoubleDouble length = long_norm(point);
  const double sum = std::accumulate(point.begin(), point.end(), DoubleDouble{}).high;
  if (given.has_intercept &&
      std::abs(sum) > kLongRounding * std::sqrt(given.a->rows()) * length.high)
    return {};
  const auto [values, limits] = correlations_with(given, penalties, point);
  double scale = 1;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (std::abs(values[j]) > limits[j]) scale = std::min(scale, limits[j] / std::abs(values[j]));
  }
  const DoubleDouble bound =
      scale * (long_dot(point, lengthened(given.b)) - scale / 2 * (length * length));
  return bound.high > 0 ? bound : DoubleDouble{};
}

LassoResult check_lasso(const GivenLasso& given, double lambda, In x, double intercept,
                        DoubleDouble lower_bound) {
  LongVector residual = long_residual(*given.a, x, given.b);
  for (DoubleDouble& entry : residual) entry = entry - DoubleDouble{intercept};
  const double length = long_norm(residual).high;
  const double objective = length * length / 2 + given.penalty_of(lambda, x);
  const double gap = (DoubleDouble{objective} - lower_bound).high;
  return given.result(x, intercept, objective, given.relative_gap(gap, objective, length));
}

}  // namespace infimum::l1
