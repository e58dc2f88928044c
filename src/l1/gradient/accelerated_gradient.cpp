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

Vector shortened_to_fit(const Design& a, In b, Vector x) {
  if (norm_max(x) == 0) return x;
  const Vector image = a.multiply(x);
  const double fit = dot(b, image) / dot(image, image);
  return times(fit > 0 ? std::min(fit, 1.0) : 0, x);
}

AcceleratedGradient::AcceleratedGradient(const Design& a, In b, In norms, Vector x, Index width,
                                         bool is_nonnegative)
    : a_(a),
      width_(width),
      floor_(is_nonnegative ? 0 : -kInfinite),
      x_(std::move(x)),
      residual_(norm_max(x_) > 0 ? combined(b, -1, a.multiply(x_)) : Vector(b.begin(), b.end())),
      correlation_(a.multiply_transposed(residual_)),
      last_correlation_(correlation_),
      move_(x_.size()),
      image_(b.size()),
      correction_(x_.size()) {
  for (std::size_t first = 0; first < norms.size(); first += width) {
    const double size = norm_max(norms.subspan(first, width));
    squares_.push_back(size * size);
    lengths_.push_back(std::isnormal(size * size) ? 1 / (size * size) : 0);
  }
}

// The correction is the gradient less the penalty's slope, and not a difference of two points,
// which would lose the digits that a small lambda needs. kWidth = 0 stands for any width.
template <Index kWidth>
AcceleratedGradient::Correction AcceleratedGradient::correct(double lambda, In weights, In ridges,
                                                             double momentum) {
  const std::size_t width = kWidth > 0 ? kWidth : width_;
  const double scale = 1 / curvature_;
  const auto ahead = [&](std::size_t j) { return x_[j] + momentum * move_[j]; };
  const auto pull = [&](std::size_t j) {
    return correlation_[j] + momentum * (correlation_[j] - last_correlation_[j]);
  };
  Correction total;
  for (std::size_t g = 0; g < weights.size(); ++g) {
    const double length = scale * lengths_[g];
    const double cut = length * lambda * weights[g];
    const double damping = ridges.empty() ? 0 : length * ridges[g];
    // A negative slope is a constant pull.
    const auto push = [&](std::size_t j) { return length * pull(j) - std::min(cut, 0.0); };
    const auto target = [&](std::size_t j) { return std::max(ahead(j) + push(j), floor_); };
    double size = 0;
    for (std::size_t j = g * width; j < (g + 1) * width; ++j) size += target(j) * target(j);
    const bool stays = length > 0 && size > 0 && size > cut * std::abs(cut);
    const double share =
        stays ? std::max(cut, 0.0) / (kWidth == 1 ? std::abs(target(g)) : std::sqrt(size)) : 0;
    for (std::size_t j = g * width; j < (g + 1) * width; ++j) {
      double change = -ahead(j);
      if (stays && target(j) > floor_) {
        change = push(j) - share * target(j);
        if (damping > 0) change = (change - damping * ahead(j)) / (1 + damping);
      }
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

void AcceleratedGradient::step(double lambda, In weights, In ridges) {
  const double momentum = steps_since_restart_ / (steps_since_restart_ + 3);
  curvature_ *= kCurvatureDecay;
  Correction correction;
  Vector image;
  while (true) {
    correction = width_ == 1   ? correct<1>(lambda, weights, ridges, momentum)
                 : width_ == 2 ? correct<2>(lambda, weights, ridges, momentum)
                               : correct<0>(lambda, weights, ridges, momentum);
    image = a_.multiply(correction_);
    const double seen = dot(image, image) / correction.square;
    if (!std::isfinite(seen)) curvature_ /= kCurvatureDecay;
    if (!(seen > curvature_) || std::isinf(seen)) break;
    curvature_ = std::max(kCurvatureGrowth * curvature_, seen);
  }
  steps_since_restart_ = correction.alignment < 0 ? 0 : steps_since_restart_ + 1;
  for (std::size_t j = 0; j < x_.size(); ++j) {
    const double carried = momentum * move_[j];
    const double next = std::max((x_[j] + carried) + correction_[j], floor_);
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
