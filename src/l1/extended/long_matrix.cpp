#include "l1/extended/long_matrix.hpp"

namespace infimum::l1 {

LongVector LongMatrix::column(Index j, In plain) const {
  LongVector entries = lengthened(plain);
  for (std::size_t i = 0; i < scales_.size(); ++i) entries[i] = scales_[i] * entries[i];
  entries.resize(rows());
  if (below(j) != 0) entries[a_.rows() + j].high = below(j);
  return entries;
}

double LongMatrix::spread(Index j, In plain) const {
  return std::hypot(norm_about_mean(plain, scales_), below(j));
}

Vector LongMatrix::multiply_transposed(const LongVector& y) const {
  Vector top = shortened(y);
  top.resize(a_.rows());
  for (std::size_t i = 0; i < scales_.size(); ++i) top[i] *= scales_[i];
  Vector product = a_.multiply_transposed(top);
  for (std::size_t j = 0; j < diagonal_.size(); ++j)
    product[j] += diagonal_[j] * y[top.size() + j].high;
  return product;
}

double norm_about_mean(In values, In scales) {
  const LongVector constant =
      scales.empty() ? LongVector(values.size(), DoubleDouble{1}) : lengthened(scales);
  const double origin = values[std::ranges::max_element(scales) - scales.begin()];
  LongVector entries(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    entries[i] = two_sum(values[i], -origin);
    if (!scales.empty()) entries[i] = scales[i] * entries[i];
  }
  long_add(entries, -(long_dot(entries, constant) / long_dot(constant, constant)), constant);
  return long_norm(entries).high;
}

}  // namespace infimum::l1
