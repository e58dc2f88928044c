#include "sdp/spectrum/polynomial.hpp"

#include "infimum/error.hpp"
#include "sdp/newton.hpp"

namespace infimum::sdp {
namespace {

Reals derivative_of(const Reals& polynomial) {
  Reals derivative;
  for (std::size_t i = 1; i < polynomial.size(); ++i)
    derivative.push_back(static_cast<double>(i) * polynomial[i]);
  return derivative;
}

struct Signs {
  int first = 0;
  int last = 0;
  int changes = 0;
};

Signs signs_of(const Reals& coefficients) {
  Signs signs;
  for (const Real& coefficient : coefficients) {
    const int sign = mpfr_sgn(coefficient.get());
    if (sign == 0) continue;
    if (signs.first == 0) signs.first = sign;
    if (signs.last * sign < 0) ++signs.changes;
    signs.last = sign;
  }
  return signs;
}

/// Finds where the slope turns from negative to positive. With x = scale × t / (1 − t), the slope
/// times (1 − t)ⁿ is a polynomial on 0 < t < 1. An interval holds no more of its roots than its
/// Bernstein coefficients there have changes of sign, so intervals are halved until they have one.
class MinimumSearch {
 public:
  MinimumSearch(const Reals& polynomial, const Real& scale, const std::optional<Real>& most,
                int bits, const StopToken* stop)
      : slope_(derivative_of(polynomial)),
        curvature_(derivative_of(slope_)),
        scale_(scale),
        most_(most),
        bits_(bits),
        stop_(stop) {}

  Reals run() {
    const auto count = static_cast<double>(slope_.size());
    Reals bernstein;
    Real factor(1, scale_.precision());
    for (double i = 0; const Real& coefficient : slope_) {
      if (i > 0) factor = i * factor * scale_ / (count - i);
      bernstein.push_back(coefficient * factor);
      ++i;
    }
    search(std::move(bernstein), Real(0.0, scale_.precision()), Real(1, scale_.precision()), 0);
    return std::move(minima_);
  }

 private:
  [[nodiscard]] Real x_at(const Real& t) const { return scale_ * t / (1.0 - t); }

  void keep(Real x) {
    if (!most_ || x <= *most_) minima_.push_back(std::move(x));
  }

  void search(Reals bernstein, const Real& low, const Real& high, int depth) {
    if (stop_ != nullptr && stop_->stop_requested()) throw Interrupted();
    if (most_ && x_at(low) > *most_) return;
    const Signs signs = signs_of(bernstein);
    const bool is_bounded = high < 1.0;
    if (signs.changes > (is_bounded ? 1 : 0) && depth < bits_) {
      const Real middle = (low + high) / 2;
      search(split_off_left(bernstein), low, middle, depth + 1);
      return search(std::move(bernstein), middle, high, depth + 1);
    }
    // A root may lie just where two intervals meet.
    if (last_sign_ < 0 && signs.first > 0) keep(x_at(low));
    if (is_bounded && signs.first < 0 && signs.last > 0) {
      const auto tangent = [this](const Real& x) {
        return Tangent{value_at(slope_, x), value_at(curvature_, x)};
      };
      const Real middle = x_at((low + high) / 2);
      keep(depth < bits_ ? increasing_root(tangent, middle, x_at(low), x_at(high), bits_) : middle);
    }
    last_sign_ = signs.last;
  }

  /// De Casteljau's rule. The coefficients become those of the right half.
  static Reals split_off_left(Reals& bernstein) {
    Reals left;
    for (std::size_t size = bernstein.size(); size > 0; --size) {
      left.push_back(bernstein.front());
      for (std::size_t i = 0; i + 1 < size; ++i) {
        mpfr_ptr mean = bernstein[i].get();
        mpfr_add(mean, mean, bernstein[i + 1].get(), MPFR_RNDN);
        mpfr_div_2ui(mean, mean, 1, MPFR_RNDN);
      }
    }
    return left;
  }

  Reals slope_;
  Reals curvature_;
  const Real& scale_;
  const std::optional<Real>& most_;
  int bits_;
  const StopToken* stop_;
  int last_sign_ = 0;
  Reals minima_;
};

}  // namespace

// Björck and Pereyra: divided differences, and then Newton's form multiplied out.
Reals interpolate(const Reals& points, Reals values) {
  const auto count = static_cast<Index>(points.size());
  for (Index j = 1; j < count; ++j) {
    for (Index i = count - 1; i >= j; --i)
      values[i] = (values[i] - values[i - 1]) / (points[i] - points[i - j]);
  }
  for (Index j = count - 2; j >= 0; --j) {
    for (Index i = j; i + 1 < count; ++i) values[i] = values[i] - points[j] * values[i + 1];
  }
  return values;
}

Real value_at(const Reals& polynomial, const Real& x) {
  Real value(0.0, x.precision());
  for (auto coefficient = polynomial.rbegin(); coefficient != polynomial.rend(); ++coefficient)
    mpfr_fma(value.get(), value.get(), x.get(), coefficient->get(), MPFR_RNDN);
  return value;
}

Reals local_minima(const Reals& polynomial, const Real& scale, const std::optional<Real>& most,
                   int bits, const StopToken* stop) {
  return MinimumSearch(polynomial, scale, most, bits, stop).run();
}

}  // namespace infimum::sdp
