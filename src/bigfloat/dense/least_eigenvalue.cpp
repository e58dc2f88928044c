#include "bigfloat/dense/least_eigenvalue.hpp"

#include <cmath>
#include <vector>

#include "bigfloat/dense/entrywise.hpp"
#include "linalg/dense/blas.hpp"

namespace infimum::bigfloat {
namespace {

constexpr int kWantedBits = 150;
/// The most for which MPFR has its quick code of three limbs.
constexpr int kQuickBits = 191;
/// Of the bits between those two, these may go to the size of the entries.
constexpr int kSpareBits = 20;

/// An e for which the entries are below 2^e, and at least 0.
long size_exponent(const View& a) {
  std::int64_t largest = 0;
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = i; j < a.cols; ++j) largest = std::max(largest, a.entry(i, j).exponent());
  }
  return largest;
}

struct Tridiagonal {
  std::vector<Real> diagonal;
  std::vector<Real> squares;  ///< Of the entries beside it.
};

/// Householder's reflections, from the last row up.
Tridiagonal tridiagonal_form(const View& source, int bits,
                             const std::function<bool()>& should_stop) {
  const Real zero(0.0, bits);
  std::vector<std::vector<Real>> a(source.rows);  // The lower triangle.
  for (Index i = 0; i < source.rows; ++i) {
    for (Index j = 0; j <= i; ++j) a[i].emplace_back(source(j, i).get(), bits);
  }
  Real term = zero;
  const auto add_product = [&term](Real& sum, const Real& x, const Real& y) {
    mpfr_mul(term.get(), x.get(), y.get(), MPFR_RNDN);
    mpfr_add(sum.get(), sum.get(), term.get(), MPFR_RNDN);
  };
  Tridiagonal form;
  for (Index n = source.rows - 1; n >= 0 && !should_stop(); --n) {
    std::vector<Real>& u = a[n];
    form.diagonal.push_back(u[n]);
    Real& square = form.squares.emplace_back(zero);
    for (Index j = 0; j < n; ++j) add_product(square, u[j], u[j]);
    if (n < 2 || square == 0.0) continue;

    // With h = uᵀu / 2 and p = (uᵀAu / 2h²) u − Au / h, the reflected A is A + upᵀ + puᵀ.
    const Real norm = u[n - 1] < 0.0 ? -sqrt(square) : sqrt(square);
    const Real minus_inverse = -1.0 / (square + norm * u[n - 1]);
    u[n - 1] = u[n - 1] + norm;
    std::vector<Real> p(n, zero);
    Real along = zero;
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j < n; ++j) add_product(p[i], j <= i ? a[i][j] : a[j][i], u[j]);
      mpfr_mul(p[i].get(), p[i].get(), minus_inverse.get(), MPFR_RNDN);
      add_product(along, p[i], u[i]);
    }
    along = 0.5 * along * minus_inverse;
    for (Index i = 0; i < n; ++i) {
      add_product(p[i], along, u[i]);
      for (Index j = 0; j <= i; ++j) {
        add_product(a[i][j], u[i], p[j]);
        add_product(a[i][j], p[i], u[j]);
      }
    }
  }
  return form;
}

/// Whether all the pivots of the matrix less shift × I are positive.
bool lies_below_spectrum(const Tridiagonal& form, const Real& shift) {
  Real pivot = shift;
  Real carried(0.0, shift.precision());
  for (std::size_t i = 0; i < form.diagonal.size(); ++i) {
    mpfr_sub(pivot.get(), form.diagonal[i].get(), shift.get(), MPFR_RNDN);
    mpfr_sub(pivot.get(), pivot.get(), carried.get(), MPFR_RNDN);
    if (mpfr_sgn(pivot.get()) <= 0) return false;
    mpfr_div(carried.get(), form.squares[i].get(), pivot.get(), MPFR_RNDN);
  }
  return true;
}

}  // namespace

Bracket bracket_least_eigenvalue(const View& a) {
  const long exponent = size_exponent(a);
  const linalg::DenseMatrix storage(a.rows, a.rows);
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = i; j < a.cols; ++j) {
      const Entry entry = a.entry(i, j);
      const auto power = std::max<std::int64_t>(entry.exponent() - exponent, -200) - kLimbBits;
      const double size = std::ldexp(static_cast<double>(entry.top()), static_cast<int>(power));
      storage.view()(i, j) = entry.is_negative() ? -size : size;
    }
  }
  // The norm is below n, and the solver's error a modest multiple of n ε times that.
  const double error = 0x1p-48 * a.rows * a.rows;
  const double estimate = linalg::least_eigenvalue(storage.view());
  return {ldexp(Real(estimate - error, kLimbBits), exponent),
          ldexp(Real(estimate + error, kLimbBits), exponent)};
}

Real least_eigenvalue(const View& a, const Bracket& bracket,
                      const std::function<bool()>& should_stop) {
  const auto bits = static_cast<int>(
      std::min<long>(a.precision, kQuickBits + std::max(0L, size_exponent(a) - kSpareBits)));
  const Tridiagonal form = tridiagonal_form(a, bits, should_stop);
  Real low = bracket.low.rounded(bits);
  Real width = bracket.high.rounded(bits) - low;
  for (int step = 0; step < bits; ++step) {
    if (mpfr_get_exp(width.get()) <= std::max(0L, mpfr_get_exp(low.get())) - kWantedBits) break;
    mpfr_div_2ui(width.get(), width.get(), 1, MPFR_RNDN);
    Real middle = low + width;
    if (lies_below_spectrum(form, middle)) low = std::move(middle);
  }
  return low.rounded(a.precision);
}

}  // namespace infimum::bigfloat
