#include "l1/gradient/least_squares.hpp"

#include <utility>

namespace infimum::l1 {
namespace {

/// Least squares is solved when no column has a larger cosine with the residual.
constexpr double kSolvedCosine = 1e-14;

}  // namespace

Vector least_squares_steps(const Design& a, In norms, Vector& residual, double enough,
                           int most_steps) {
  const auto per_norm = [&](Vector values) {
    for (Index j = 0; j < a.cols(); ++j) values[j] = norms[j] == 0 ? 0 : values[j] / norms[j];
    return values;
  };
  Vector change(a.cols());
  Vector direction(a.cols());
  double previous = 1;
  for (int step = 0; step < most_steps; ++step) {
    a.context().halt_together();
    const double length = norm(residual);
    if (length <= enough) break;
    const Vector gradient = per_norm(a.multiply_transposed(residual));
    if (norm_max(gradient) <= kSolvedCosine * length) break;
    const double square = dot(gradient, gradient);
    direction = combined(per_norm(gradient), square / std::exchange(previous, square), direction);
    const Vector image = a.multiply(direction);
    const double share = dot(residual, image) / dot(image, image);
    if (!std::isfinite(share)) break;
    add(residual, -share, image);
    add(change, share, direction);
  }
  return change;
}

}  // namespace infimum::l1
