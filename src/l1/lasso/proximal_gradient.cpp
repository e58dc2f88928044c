#include "l1/lasso/proximal_gradient.hpp"

#include <utility>

namespace infimum::l1 {
namespace {

/// The curvature on the support is less than on the way there, so its estimate decays.
constexpr double kCurvatureDecay = 0.98;
constexpr double kCurvatureGrowth = 1.5;

}  // namespace

ProximalGradient::ProximalGradient(const Design& a, In b, In norms, Vector x)
    : a_(a),
      b_(b),
      norms_(norms),
      x_(std::move(x)),
      last_x_(x_),
      image_(a.multiply(x_)),
      last_image_(image_) {}

Vector ProximalGradient::residual() {
  const Vector exact = a_.multiply(x_);
  add(last_image_, 1, combined(exact, -1, image_));
  image_ = exact;
  return combined(b_, -1, image_);
}

void ProximalGradient::step(const Penalty& penalty) {
  const double momentum = steps_since_restart_ / (steps_since_restart_ + 3);
  const Vector ahead = combined(x_, momentum, combined(x_, -1, last_x_));
  const Vector ahead_image = combined(image_, momentum, combined(image_, -1, last_image_));
  const Vector correlation = a_.multiply_transposed(combined(b_, -1, ahead_image));
  last_x_.swap(x_);
  last_image_.swap(image_);
  curvature_ *= kCurvatureDecay;
  while (true) {
    double distance = 0;
    double alignment = 0;
    for (std::size_t j = 0; j < x_.size(); ++j) {
      const double square = norms_[j] * norms_[j];
      const double curvature = curvature_ * square;
      x_[j] =
          square > 0 ? penalty.minimiser(j, curvature, curvature * ahead[j] + correlation[j]) : 0;
      distance += square * (x_[j] - ahead[j]) * (x_[j] - ahead[j]);
      alignment += square * (x_[j] - ahead[j]) * (x_[j] - last_x_[j]);
    }
    const Vector change = a_.multiply(combined(x_, -1, ahead));
    const double seen = dot(change, change) / distance;
    if (!(seen > curvature_) || std::isinf(seen)) {
      image_ = combined(ahead_image, 1, change);
      steps_since_restart_ = alignment < 0 ? 0 : steps_since_restart_ + 1;
      return;
    }
    curvature_ = std::max(kCurvatureGrowth * curvature_, seen);
  }
}

}  // namespace infimum::l1
