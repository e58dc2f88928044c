#include "sdp/sampling/bilinear_basis.hpp"

#include "infimum/error.hpp"

namespace infimum::sdp {

// By the three-term recurrence, which loses far fewer bits than factoring the moment matrix.
BigMatrix orthonormal_basis(std::span<const Real> points, std::span<const Real> weights, Index size,
                            const Algebra& algebra) {
  const auto count = static_cast<Index>(points.size());
  const int bits = algebra.precision() + 64 + 2 * count;
  const Real zero(0.0, bits);
  BigMatrix basis(size, count, algebra.precision());
  std::vector<Real> previous(count, zero);
  std::vector<Real> current;
  for (const Real& weight : weights) current.push_back(sqrt(weight.rounded(bits)));
  for (Index i = 0; i < size; ++i) {
    if (algebra.is_stopping()) throw Interrupted();
    Real squares = zero;
    Real moment = zero;
    for (Index k = 0; k < count; ++k) {
      const Real square = current[k] * current[k];
      squares = squares + square;
      moment = moment + points[k] * square;
    }
    const Real norm = sqrt(squares);
    const Real inverse = 1 / norm;
    const Real centre = moment / squares;
    for (Index k = 0; k < count; ++k) {
      Real value = current[k] * inverse;
      View(basis).set(i, k, value);
      current[k] = (points[k] - centre) * value - norm * previous[k];
      previous[k] = std::move(value);
    }
  }
  return basis;
}

BigMatrix scaled_values(const View& coefficients, std::span<const Real> points,
                        std::span<const Real> scalings, Algebra& algebra) {
  const BigMatrix powers(coefficients.cols, static_cast<Index>(points.size()), algebra.precision());
  for (Index k = 0; k < powers.cols() && !algebra.is_stopping(); ++k) {
    Real power = scalings[k].rounded(algebra.precision() + 64);
    for (Index j = 0; j < powers.rows(); ++j, power = power * points[k])
      View(powers).set(j, k, power);
  }
  return algebra.product_of(coefficients, powers);
}

}  // namespace infimum::sdp
