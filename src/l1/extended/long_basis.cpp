#include "l1/extended/long_basis.hpp"

#include <utility>

namespace infimum::l1 {
namespace {

/// Of the memory; a working set with the same columns may be held beside it.
constexpr double kLongBasisShare = 0.3;
/// Under a large mean the last digits may be all the signal, as in the square of a time stamp. So
/// they count as rounding only below this share of how the columns vary.
constexpr double kNegligibleSpread = 1e-12;

/// (first, second) = (c first + s second, c second − s first).
void rotate(DoubleDouble c, DoubleDouble s, DoubleDouble& first, DoubleDouble& second) {
  const DoubleDouble turned = c * first + s * second;
  second = c * second - s * first;
  first = turned;
}

}  // namespace

Index LongBasis::capacity(const LongMatrix& a) {
  // The largest k with rows × k + k² / 2 entries.
  const double rows = a.rows();
  const double entries = kLongBasisShare * a.plain().context().memory() / sizeof(DoubleDouble);
  return static_cast<Index>(std::min(rows, std::sqrt(rows * rows + 2 * entries) - rows));
}

LongBasis::Split LongBasis::split(In vector, Index j) const {
  a_.plain().context().halt_together();
  Split result{LongVector(size()), a_.column(j, vector)};
  result.length = long_norm(result.rest);
  result.size = result.length.high;
  result.spread = a_.spread(j, vector);
  // Twice is enough, and once if little cancels (Kahan and Parlett).
  for (int pass = 0; pass < 2 && (pass == 0 || 2 * result.length.high < result.size); ++pass) {
    for (Index k = 0; k < size(); ++k) {
      const DoubleDouble part = long_dot(basis_[k], result.rest);
      long_add(result.rest, -part, basis_[k]);
      result.parts[k] = result.parts[k] + part;
    }
    if (size() == a_.rows()) result.rest.assign(a_.rows(), {});
    result.length = long_norm(result.rest);
  }
  return result;
}

LongBasis::Dependence LongBasis::dependence(const Split& split) const {
  // The sizes of the terms that cancel to the rest.
  const LongVector coefficients = solve(split.parts);
  double size = split.size;
  double spread = split.spread;
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    size += std::abs(coefficients[k].high) * sizes_[k];
    spread += std::abs(coefficients[k].high) * spreads_[k];
  }
  const double rest = split.length.high;
  if (rest <= kLongRounding * size) return Dependence::exact;
  const bool is_nearly_constant = split.spread > 0 && split.spread <= kEpsilon * split.size;
  return rest <= kEpsilon * size && (rest <= kNegligibleSpread * spread || is_nearly_constant)
             ? Dependence::within_rounding
             : Dependence::none;
}

void LongBasis::append(Index column, Split split) {
  if (size() >= capacity(a_)) throw Halt{Status::numerical_trouble};
  for (DoubleDouble& entry : split.rest) entry = entry / split.length;
  split.parts.push_back(split.length);
  members_.push_back(column);
  sizes_.push_back(column == kIntercept ? 0 : split.size);
  spreads_.push_back(split.spread);
  basis_.push_back(std::move(split.rest));
  upper_.push_back(std::move(split.parts));
}

/// Each later column of R is left with an entry below the diagonal, which a rotation removes.
void LongBasis::remove(Index position) {
  members_.erase(members_.begin() + position);
  sizes_.erase(sizes_.begin() + position);
  spreads_.erase(spreads_.begin() + position);
  upper_.erase(upper_.begin() + position);
  for (Index k = position; k < size(); ++k) {
    const DoubleDouble length = long_norm({upper_[k][k], upper_[k][k + 1]});
    const DoubleDouble c = upper_[k][k] / length;
    const DoubleDouble s = upper_[k][k + 1] / length;
    for (Index j = k; j < size(); ++j) rotate(c, s, upper_[j][k], upper_[j][k + 1]);
    for (Index i = 0; i < a_.rows(); ++i) rotate(c, s, basis_[k][i], basis_[k + 1][i]);
    upper_[k].pop_back();
  }
  basis_.pop_back();
}

LongBasis::Dependents LongBasis::append_spanning(std::span<const Index> columns) {
  Dependents dependents;
  const auto offer = [&](Index j, In column) {
    if (size() == a_.rows()) return;
    Split parts = split(column, j);
    const Dependence kind = dependence(parts);
    if (kind == Dependence::none) return append(j, std::move(parts));
    dependents.columns.push_back(j);
    dependents.inexact += kind == Dependence::within_rounding ? 1 : 0;
  };
  while (!columns.empty() && size() < a_.rows()) {
    const std::size_t count = std::min<std::size_t>(columns.size(), a_.rows());
    for_each_column(a_.plain(), columns.first(count), offer);
    columns = columns.subspan(count);
  }
  return dependents;
}

LongVector LongBasis::solve(LongVector v) const {
  LongVector solution(size());
  for (Index k = size(); k-- > 0;) {
    solution[k] = v[k] / upper_[k][k];
    long_add(v, -solution[k], upper_[k]);
  }
  return solution;
}

LongVector LongBasis::solve_transposed(const LongVector& v) const {
  LongVector solution;
  for (Index k = 0; k < size(); ++k)
    solution.push_back((v[k] - long_dot(upper_[k], solution)) / upper_[k][k]);
  return solution;
}

void LongBasis::project_out(LongVector& y) const {
  for (const LongVector& direction : basis_) long_add(y, -long_dot(direction, y), direction);
}

void LongBasis::add_image(LongVector& y, const LongVector& parts) const {
  for (Index k = 0; k < size(); ++k) long_add(y, parts[k], basis_[k]);
}

}  // namespace infimum::l1
