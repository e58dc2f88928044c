#include "l1/gradient/accelerated_gradient.hpp"

#include <utility>

namespace infimum::l1 {
namespace {

/// The curvature on the support is less than on the way there, so its estimate decays.
constexpr double kCurvatureDecay = 0.97;
constexpr double kCurvatureGrowth = 1.3;
/// Lambda falls to the first share in a step, or only to the second while it is this many times its
/// aim and the nonzeros are this share of the rows.
constexpr double kQuickFall = 0.5;
constexpr double kCarefulFall = 0.8;
constexpr double kFarFromAim = 10;
constexpr double kCrowdedSupport = 0.3;

}  // namespace

AcceleratedGradient::AcceleratedGradient(const Design& a, In b, In norms, const GroupNorm& penalty,
                                         Vector x)
    : a_(a),
      penalty_(penalty),
      x_(std::move(x)),
      residual_(b.begin(), b.end()),
      move_(x_.size()),
      image_(b.size()),
      correction_(x_.size()) {
  if (norm_max(x_) > 0) {
    const Vector image = a.multiply(x_);
    const double fit = dot(b, image) / dot(image, image);
    const double share = fit > 0 ? std::min(fit, 1.0) : 0;
    x_ = times(share, x_);
    if (share > 0) add(residual_, -share, image);
  }
  last_correlation_ = correlation_ = a.multiply_transposed(residual_);
  for (Index g = 0; g < penalty.groups(); ++g) {
    const double size = norm_max(penalty.part(norms, g));
    squares_.push_back(size * size);
    lengths_.push_back(std::isnormal(size * size) ? 1 / (size * size) : 0);
  }
}

// The correction is the gradient less the penalty's slope, and not a difference of two points,
// which would lose the digits that a small lambda needs. kWidth = 0 stands for any width.
template <Index kWidth>
AcceleratedGradient::Correction AcceleratedGradient::correct(double lambda, double momentum) {
  const std::size_t width = kWidth > 0 ? kWidth : penalty_.width();
  const double floor = penalty_.is_nonnegative() ? 0 : -kInfinite;
  const double scale = 1 / curvature_;
  const In weights = penalty_.weights();
  const auto ahead = [&](std::size_t j) { return x_[j] + momentum * move_[j]; };
  const auto pull = [&](std::size_t j) {
    return correlation_[j] + momentum * (correlation_[j] - last_correlation_[j]);
  };
  Correction total;
  for (std::size_t g = 0; g < weights.size(); ++g) {
    const double length = scale * lengths_[g];
    const auto target = [&](std::size_t j) { return std::max(ahead(j) + length * pull(j), floor); };
    double size = 0;
    for (std::size_t j = g * width; j < (g + 1) * width; ++j) size += target(j) * target(j);
    const double cut = length * lambda * weights[g];
    const bool stays = length > 0 && size > cut * cut;
    const double share = stays ? cut / (kWidth == 1 ? std::abs(target(g)) : std::sqrt(size)) : 0;
    for (std::size_t j = g * width; j < (g + 1) * width; ++j) {
      const double change =
          stays && target(j) > floor ? length * pull(j) - share * target(j) : -ahead(j);
      correction_[j] = change;
      total.square += squares_[g] * change * change;
      total.alignment += squares_[g] * change * (change + momentum * move_[j]);
    }
  }
  return total;
}

double AcceleratedGradient::lowered(double present, double aim, double top) const {
  const bool is_careful = present > kFarFromAim * aim &&
                          static_cast<double>(std::ssize(x_) - std::ranges::count(x_, 0.0)) >
                              kCrowdedSupport * a_.rows();
  const double share = is_careful ? kCarefulFall : kQuickFall;
  return std::max(aim, std::min(present, share * std::max(top, present)));
}

void AcceleratedGradient::step(double lambda) {
  const double momentum = steps_since_restart_ / (steps_since_restart_ + 3);
  curvature_ *= kCurvatureDecay;
  Correction correction;
  Vector image;
  while (true) {
    correction = penalty_.width() == 1   ? correct<1>(lambda, momentum)
                 : penalty_.width() == 2 ? correct<2>(lambda, momentum)
                                         : correct<0>(lambda, momentum);
    image = a_.multiply(correction_);
    const double seen = dot(image, image) / correction.square;
    if (!std::isfinite(seen)) curvature_ /= kCurvatureDecay;
    if (!(seen > curvature_) || std::isinf(seen)) break;
    curvature_ = std::max(kCurvatureGrowth * curvature_, seen);
  }
  steps_since_restart_ = correction.alignment < 0 ? 0 : steps_since_restart_ + 1;
  for (std::size_t j = 0; j < x_.size(); ++j) {
    const double carried = momentum * move_[j];
    const double next = penalty_.allowed((x_[j] + carried) + correction_[j]);
    move_[j] = next == 0 ? -x_[j] : carried + correction_[j];
    x_[j] = next;
  }
  for (std::size_t i = 0; i < image.size(); ++i) {
    image_[i] = momentum * image_[i] + image[i];
    residual_[i] -= image_[i];
  }
  last_correlation_ = std::exchange(correlation_, a_.multiply_transposed(residual_));
}

}  // namespace infimum::l1
