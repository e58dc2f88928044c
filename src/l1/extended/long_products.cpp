#include "l1/extended/long_products.hpp"

#include <numeric>

namespace infimum::l1 {

double rounding_of_residual(In sizes, In x, In b) {
  double size = norm(b);
  double terms = 1;
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (x[j] == 0) continue;
    size += sizes[j] * std::abs(x[j]);
    ++terms;
  }
  return rounding_of_sum(terms) * size;
}

double norm_about_mean(In values) {
  LongVector entries;
  for (const double value : values) entries.push_back(two_sum(value, -values.front()));
  const DoubleDouble mean = std::accumulate(entries.begin(), entries.end(), DoubleDouble{}) /
                            DoubleDouble{static_cast<double>(values.size())};
  for (DoubleDouble& entry : entries) entry = entry - mean;
  return long_norm(entries).high;
}

LongVector long_residual(const Design& a, In x, In b) {
  LongVector residual = lengthened(b);
  for_each_column(a, support_of(x),
                  [&](Index j, In column) { long_add(residual, {-x[j]}, lengthened(column)); });
  return residual;
}

Vector long_correlations(const Design& a, In sizes, const LongVector& y, In limits) {
  Vector correlations = a.multiply_transposed(shortened(y));
  const double worst_rounding = kEpsilon * (a.rows() + 1.0) * long_norm(y).high;
  std::vector<Index> doubtful;
  for (Index j = 0; j < a.cols(); ++j) {
    if (std::abs(correlations[j]) + worst_rounding * sizes[j] > limits[j]) doubtful.push_back(j);
  }
  for_each_column(a, doubtful, [&](Index j, In column) {
    correlations[j] = long_dot(lengthened(column), y).high;
  });
  return correlations;
}

}  // namespace infimum::l1
