#include "l1/lasso/lasso_check.hpp"

#include "l1/extended/long_basis.hpp"

namespace infimum::l1 {

Correlations correlations_with(const GivenLasso& given, const LongMatrix& a, In slopes,
                               const LongVector& point) {
  // No column's norm exceeds that of the whole matrix.
  Vector sizes = times(given.has_exact_norms ? 1 : std::sqrt(given.a.cols()), given.sizes);
  for (Index j = 0; j < given.a.cols(); ++j) sizes[j] += a.below(j);
  Vector limits = combined(slopes, kLongRounding * long_norm(point).high, sizes);
  Vector values = long_correlations(a, sizes, point, limits);
  for (double& value : values) value = given.is_nonnegative ? value : std::abs(value);
  return {std::move(values), std::move(limits)};
}

DoubleDouble lasso_lower_bound(const GivenLasso& given, const LongMatrix& a, In slopes,
                               const LongVector& point) {
  const DoubleDouble length = long_norm(point);
  const double sum = long_dot(point, lengthened(given.constant)).high;
  if (given.has_intercept && std::abs(sum) > kLongRounding * norm(given.constant) * length.high)
    return {};
  const auto [values, limits] = correlations_with(given, a, slopes, point);
  double scale = 1;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (values[j] > limits[j]) scale = std::min(scale, limits[j] / values[j]);
  }
  const DoubleDouble bound = scale * (long_dot(point, a.column(kIntercept, given.plain_b)) -
                                      scale / 2 * (length * length));
  return bound.high > 0 ? bound : DoubleDouble{};
}

DoubleDouble lower_bound_from_residual(const GivenLasso& given, const LongMatrix& a, In slopes,
                                       std::span<const Index> free, In residual, In x) {
  LongBasis basis(a);
  if (!basis.append_spanning(free).columns.empty()) return {};
  LongVector point = lengthened(residual);
  for (Index j = 0; std::ssize(point) < a.rows(); ++j) point.push_back({-a.below(j) * x[j]});
  basis.project_out(point);
  return lasso_lower_bound(given, a, slopes, point);
}

LassoResult check_lasso(const GivenLasso& given, double lambda, In x, double intercept,
                        DoubleDouble lower_bound) {
  LongVector residual = long_residual(given.long_matrix(), x, given.plain_b);
  long_add(residual, {-intercept}, lengthened(given.constant));
  const double length = long_norm(residual).high;
  const double objective = length * length / 2 + given.penalty(lambda).of(x);
  const double gap = (DoubleDouble{objective} - lower_bound).high;
  return given.result(x, intercept, objective, given.relative_gap(gap, objective, length));
}

}  // namespace infimum::l1
