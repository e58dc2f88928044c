#include "l1/group_norm.hpp"

#include "l1/checked_vectors.hpp"

namespace infimum::l1 {

GroupNorm::GroupNorm(Index groups, Index width, In weights, bool is_nonnegative)
    : width_(width),
      weights_(checked_weights(weights, groups)),
      is_nonnegative_(is_nonnegative),
      has_free_groups_(std::ranges::count(weights_, 0.0) > 0),
      is_uniform_(std::ranges::count(weights_, 1.0) == groups) {
  inverses_.reserve(groups);
  for (const double weight : weights_) inverses_.push_back(weight > 0 ? 1 / weight : 0);
}

double GroupNorm::operator()(In x) const {
  if (is_plain()) return norm_1(x);
  if (is_nonnegative_ && std::ranges::min(x) < 0) return kInfinite;
  double sum = 0;
  for (Index g = 0; g < groups(); ++g) {
    if (const double size = magnitude(x, g); size != 0) sum += weights_[g] * size;
  }
  return sum;
}

double GroupNorm::dual_norm(In correlation) const {
  if (is_plain()) return norm_max(correlation);
  double largest = 0;
  for (Index g = 0; g < groups(); ++g)
    largest = std::max(largest, inverses_[g] * magnitude(correlation, g));
  return largest;
}

GroupNorm::Leak GroupNorm::leak(In correlation, In norms, In x) const {
  Leak leak;
  for (Index g = 0; has_free_groups_ && g < groups(); ++g) {
    const double size = weights_[g] == 0 ? magnitude(correlation, g) : 0;
    if (size == 0) continue;
    leak.largest = std::max(leak.largest, size / norm(part(norms, g)));
    leak.cost += size * magnitude(x, g);
  }
  return leak;
}

void GroupNorm::shrink(In v, double threshold, Out z) const {
  if (is_plain()) {
    for (std::size_t j = 0; j < v.size(); ++j) z[j] = soft_threshold(v[j], threshold);
    return;
  }
  for (Index g = 0; g < groups(); ++g) {
    const double size = magnitude(v, g);
    const double cut = weights_[g] == kInfinite ? kInfinite : threshold * weights_[g];
    const double kept = size > cut ? 1 - cut / size : 0;
    std::ranges::transform(part(v, g), part(z, g).begin(),
                           [&](double value) { return kept > 0 ? kept * allowed(value) : 0; });
  }
}

Vector GroupNorm::projected(In x) const {
  Vector z(weights_.size() * width_);
  if (!x.empty()) shrink(x, 0, z);
  return z;
}

Vector GroupNorm::slopes(In x) const {
  Vector result(x.size());
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (x[j] != 0) result[j] = std::copysign(weights_[j], x[j]);
  }
  return result;
}

}  // namespace infimum::l1
