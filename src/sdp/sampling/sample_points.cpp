// With λ = −ln base and w = √(−p / (t − p)) for each pole, the zeros fill (0, t), where
//
//   λt/2 + Σ (1 − w) = count.
//
// With s = √(u / (t − u)) and θ = 2 atan s, the number of them below u, and its slope, are
//
//   πF(u)  = λ (√(u (t − u)) + tθ/2) + Σ (2 atan(s / w) − wθ),
//   πF′(u) = (λ + Σ w / (u − p)) / s.
//
// Point k solves F = k + ½. A pole at zero pins a point there; such points are spread out.
#include "sdp/sampling/sample_points.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"
#include "sdp/magnitudes.hpp"
#include "sdp/newton.hpp"

namespace infimum::sdp {
namespace {

/// Roots are found at this precision first, where each evaluation is cheap.
constexpr int kCoarseBits = 128;
constexpr int kSpareRootBits = 64;

class ZeroDensity {
 public:
  ZeroDensity(const DampedRational& weight, Index count, int bits)
      : bits_(bits), rate_(-log(weight.base).rounded(bits + kSpareRootBits)) {
    for (const Real& pole : weight.poles) poles_.push_back(pole.rounded(rate_.precision()));
    end_ = 2.0 * count / rate_;
    // With a pole at zero for each point, no t solves the equation, and any will do.
    if (std::ranges::count_if(poles_, [](const Real& pole) { return pole == 0.0; }) < count) {
      end_ = increasing_root([&](const Real& t) { return surplus(t, count); }, end_, Real(), end_,
                             bits);
    }
    for (const Real& pole : poles_) shares_.push_back(share(pole, end_));
  }

  [[nodiscard]] const Real& end() const { return end_; }

  [[nodiscard]] Real point(Index k, const Real& guess) const {
    const Real wanted = (k + 0.5) * bigfloat::computed(end_.precision(), mpfr_const_pi);
    return increasing_root([&](const Real& u) { return excess(u, wanted); },
                           guess.rounded(end_.precision()), Real(), end_, bits_);
  }

 private:
  static Real share(const Real& pole, const Real& t) { return sqrt(abs(pole) / (t - pole)); }

  [[nodiscard]] Tangent surplus(const Real& t, Index count) const {
    Tangent sum{rate_ * t / 2 - count, rate_ / 2};
    for (const Real& pole : poles_) {
      const Real w = share(pole, t);
      sum = {sum.value + (1 - w), sum.slope + w / (t - pole) / 2};
    }
    return sum;
  }

  /// πF(u) − wanted.
  [[nodiscard]] Tangent excess(const Real& u, const Real& wanted) const {
    const Real s = sqrt(u / (end_ - u));
    const Real half_angle = atan2(s, Real(1, s.precision()));
    Tangent sum{rate_ * (u / s + end_ * half_angle) - wanted, rate_};
    for (std::size_t i = 0; i < poles_.size(); ++i) {
      sum = {sum.value + 2 * (atan2(s, shares_[i]) - shares_[i] * half_angle),
             sum.slope + shares_[i] / (u - poles_[i])};
    }
    return {sum.value, sum.slope / s};
  }

  int bits_;
  Real rate_;
  Real end_;
  std::vector<Real> poles_;
  std::vector<Real> shares_;
};

}  // namespace

DampedRational parse_prefactor(const Prefactor& given, int precision) {
  if (given.poles.size() > PolynomialMatrix::kMostPoles)
    throw InputError(fmt::format("a prefactor has over {} poles", PolynomialMatrix::kMostPoles));
  DampedRational prefactor{parse_real(given.constant, precision), parse_real(given.base, precision),
                           parse_all(given.poles, precision)};
  if (prefactor.base <= 0.0) throw InputError("the base of a prefactor must be positive");
  return prefactor;
}

Real DampedRational::operator()(const Real& x) const {
  const Real least = 1 / Real(1e16, x.precision());
  Real product(1, x.precision());
  for (const Real& pole : poles) {
    const Real factor = x - pole;
    product = product * (abs(factor) < least ? least : factor);
  }
  return constant * pow(base, x) / product;
}

std::vector<Real> default_points(const DampedRational& weight, Index count,
                                 const Algebra& algebra) {
  const int precision = algebra.precision();
  std::vector<Real> points(count, Real(0.0, precision));
  if (count == 1) return points;
  const ZeroDensity coarse(weight, count, kCoarseBits - kSpareRootBits);
  const ZeroDensity fine(weight, count, precision / 2 + 32);
  const auto near_zero =
      std::ranges::count_if(weight.poles, [](const Real& p) { return abs(p) <= kNearZeroPole; });
  const Index pinned = std::min(count, static_cast<Index>(near_zero));

  // F is concave, so Newton's method climbs from the point before without overshooting.
  Real guess = coarse.end() / (16.0 * count * count);
  for (Index k = pinned; k < count; ++k) {
    if (algebra.is_stopping()) throw Interrupted();
    guess = coarse.point(k, guess);
    points[k] = fine.point(k, guess).rounded(precision);
  }
  const Real first_free = pinned < count ? points[pinned] : fine.end().rounded(precision);
  for (Index k = 0; k < pinned; ++k) points[k] = k * first_free / pinned;
  return points;
}

}  // namespace infimum::sdp
