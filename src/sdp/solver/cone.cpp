#include "sdp/solver/cone.hpp"

namespace infimum::sdp {
namespace {

/// Of √(XᵢᵢXⱼⱼ), the last so many bits are lost in X's own factorisation.
constexpr int kNoiseBits = 8;

/// Calls work(row) for each row of a lower triangle, where row(matrix) gives that matrix's part,
/// and then makes `result` symmetric.
template <class Work>
void on_lower(const View& result, Work work) {
  for (Index i = 0; i < result.rows; ++i)
    work([i](const View& matrix) { return matrix.block(i, 0, 1, i + 1); });
  mirror_lower(result);
}

/// Zeroes the entries of Π that no step could remove, and says whether any is left. At a feasible
/// point none is, as a rule, and from a cold start only the diagonal.
bool drop_noise(const View& residual, const View& x) {
  bool is_any_left = false;
  for (Index i = 0; i < x.rows; ++i) {
    for (Index j = 0; j < x.cols; ++j) {
      const bigfloat::Entry entry = residual.entry(i, j);
      const auto size = (x.entry(i, i).exponent() + x.entry(j, j).exponent()) / 2;
      if (entry.exponent() < size - x.precision + kNoiseBits)
        std::fill_n(residual.at(i, j), entry.limbs + 1, 0);
      is_any_left = is_any_left || !entry.is_zero();
    }
  }
  return is_any_left;
}

}  // namespace

std::optional<BigMatrix> inverse_factor_of(BigMatrix matrix, Algebra& algebra) {
  if (algebra.factor(matrix) && !algebra.is_stopping()) return std::nullopt;
  BigMatrix inverse(matrix.rows(), matrix.rows(), matrix.precision());
  add_to_diagonal(inverse, Real(1, matrix.precision()));
  // Each strip of columns begins at the diagonal.
  constexpr Index kStripColumns = 64;
  Range{0, matrix.rows()}.for_parts(kStripColumns, [&](Range strip) {
    const Index rest = matrix.rows() - strip.first;
    algebra.solve(View(matrix).block(strip.first, strip.first, rest, rest),
                  View(inverse).block(strip.first, strip.first, rest, strip.size));
  });
  return inverse;
}

void take_step(BigMatrix& value, BigMatrix& direction, const Real& length) {
  scale(direction, length);
  add(direction, value);
  std::swap(value, direction);
}

bool ConeSide::factorise(Algebra& algebra) {
  std::optional<BigMatrix> found = inverse_factor_of(value, algebra);
  if (found) inverse_factor = std::move(*found);
  return found.has_value();
}

void ConeSide::bracket_eigenvalue(Algebra& algebra) {
  // The lower triangle of (L⁻¹D)L⁻ᵀ takes nothing from the upper one of L⁻¹D.
  const BigMatrix half = algebra.product_of(inverse_factor, direction, Product::kLower);
  scaled = BigMatrix(half.rows(), half.rows(), half.precision());
  algebra.multiply({View(scaled).transposed(), half, View(inverse_factor).transposed(), Update::set,
                    Product::kLower});
  if (!algebra.is_stopping()) eigenvalue = bigfloat::bracket_least_eigenvalue(scaled);
}

void ConeSide::advance(const Real& length) {
  on_lower(direction, [&](auto row) {
    scale(row(direction), length);
    add(row(direction), row(value));
  });
  std::swap(value, direction);
}

void Cone::evaluate(const View& x) {
  residual_ = constraints_.combination(x);
  on_lower(residual_, [&](auto row) { subtract(row(residual_), row(primal.value)); });
  dual_pairing = constraints_.pairing(dual.value);
  figure = largest_magnitude(residual_);
}

void Cone::subtract_dual_traces(const View& column) const {
  constraints_.subtract_paired_traces(column, dual_pairing);
}

BigMatrix Cone::symmetric_product(const View& a, const View& b) const {
  BigMatrix product = algebra_.product_of(a, b);
  symmetrise(product);
  return product;
}

void Cone::begin_step() {
  const View factor = primal.inverse_factor;
  traces_ = inverse_traces_ = BigMatrix(rows_, 1, factor.precision);
  inverse_pairing = constraints_.inverse_pairing(factor);
  constraints_.subtract_paired_traces(inverse_traces_, inverse_pairing);
  inverse_ = algebra_.product_of(factor.transposed(), factor, Product::kLower);
  mirror_lower(inverse_);
  correction_ = {};
  if (drop_noise(residual_, primal.value)) {
    constraints_.subtract_traces(
        traces_, symmetric_product(algebra_.product_of(inverse_, residual_), dual.value));
  }
  product_ = algebra_.product_of(primal.value, dual.value);
  figure = bigfloat::trace(product_);
}

Real Cone::centring_error(const Real& mu) {
  const BigMatrix difference = std::move(product_);
  add_to_diagonal(difference, -mu);
  return largest_magnitude(difference);
}

void Cone::subtract_direction_traces(const View& column, const Real& target) const {
  add(column, traces_);
  add_scaled(column, -target, inverse_traces_);
}

void Cone::find_direction(const View& dx, const Real& target) {
  BigMatrix& d_x = primal.direction = constraints_.combination(dx);
  on_lower(d_x, [&](auto row) { add(row(d_x), row(residual_)); });
  product_ = algebra_.product_of(inverse_, d_x);
  BigMatrix& d_y = dual.direction = symmetric_product(product_, dual.value);
  on_lower(d_y, [&](auto row) {
    if (correction_.rows() > 0) add(row(d_y), row(correction_));
    add(row(d_y), row(dual.value));
    negate(row(d_y));
    if (target != 0.0) add_scaled(row(d_y), target, row(inverse_));
  });
  if (correction_.rows() > 0) product_ = correction_ = {};
}

void Cone::prepare_corrector() {
  correction_ = symmetric_product(std::exchange(product_, {}), dual.direction);
  constraints_.subtract_traces(traces_, correction_);
  // Half the trace is the sum over the lower triangle, with the diagonal halved.
  const BigMatrix half(1, 1, correction_.precision());
  for (Index i = 0; i < correction_.rows(); ++i) {
    const auto row = [i](const View& matrix) { return matrix.block(i, 0, 1, i + 1); };
    add(row(primal.direction), row(primal.value));
    add(row(dual.direction), row(dual.value));
    halve(View(dual.direction).block(i, i, 1, 1));
    algebra_.multiply({half, row(primal.direction), row(dual.direction).transposed(), Update::add});
  }
  figure = ldexp(View(half).real(0, 0), 1);
}

}  // namespace infimum::sdp
