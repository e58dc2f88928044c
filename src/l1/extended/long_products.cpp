#include "l1/extended/long_products.hpp"

namespace infimum::l1 {

double rounding_of_residual(In sizes, In x, In b) {
  double size = norm(b);
  double terms = 1;
  for (const Index j : support_of(x)) {
    size += sizes[j] * std::abs(x[j]);
    ++terms;
  }
  return rounding_of_sum(terms) * size;
}

LongVector long_residual(const LongMatrix& a, In x, In b) {
  LongVector residual = a.column(kIntercept, b);
  for_each_column(a.plain(), support_of(x),
                  [&](Index j, In column) { long_add(residual, {-x[j]}, a.column(j, column)); });
  return residual;
}

Vector long_correlations(const LongMatrix& a, In sizes, const LongVector& y, In limits) {
  Vector correlations = a.multiply_transposed(y);
  const double worst_rounding = kEpsilon * (a.rows() + 1.0) * long_norm(y).high;
  std::vector<Index> doubtful;
  for (Index j = 0; j < a.plain().cols(); ++j) {
    if (std::abs(correlations[j]) + worst_rounding * sizes[j] > limits[j]) doubtful.push_back(j);
  }
  for_each_column(a.plain(), doubtful, [&](Index j, In column) {
    correlations[j] = long_dot(a.column(j, column), y).high;
  });
  return correlations;
}

}  // namespace infimum::l1
