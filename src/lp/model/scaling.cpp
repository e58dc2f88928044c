#include "lp/model/scaling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace infimum::lp {
namespace {

constexpr int kGeometricPasses = 2;
constexpr int kEquilibrationPasses = 4;
/// The least entry of a line this long is an accident, and no guide to its scale.
constexpr double kLongLine = 100;
/// A matrix whose entries all lie within this factor of 1 is left alone.
constexpr double kWellScaled = 5;
/// Limits each factor, so that a stray tiny entry cannot distort its row or column.
constexpr double kLargestFactor = 0x1p30;
/// Costs whose typical size exceeds this drown the dual tolerance in rounding errors.
constexpr double kLargestTypicalCost = 1e4;
/// Huge bounds often stand for infinity, so bounds are lowered only if even the least is large.
constexpr double kLargestLeastBound = 1e3;

/// Kept factors may be off by this much from those that the matrix, or the costs, now call for.
constexpr double kMostMatrixImbalance = 0x1p10;
constexpr double kMostCostImbalance = 0x1p4;

double nearest_power_of_two(double x) {
  constexpr std::uint64_t kExponent = 0x7ff0000000000000;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(x * std::numbers::sqrt2) & kExponent);
}

struct Extremes {
  double least = kInfinity;
  double most = 0;

  void add(double size) {
    least = std::min(least, size);
    most = std::max(most, size);
  }
  /// The factor that centres the sizes on 1, or that brings the largest to 1.
  [[nodiscard]] double factor(bool centre) const {
    if (most == 0) return 1;
    const double size = centre ? std::sqrt(least) * std::sqrt(most) : most;
    return std::clamp(1 / size, 1 / kLargestFactor, kLargestFactor);
  }
};

void scale_rows(const SparseMatrix& a, const std::vector<double>& col, bool centre,
                std::vector<double>& row) {
  std::vector<Extremes> sizes(a.rows);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      sizes[a.index[k]].add(std::abs(a.value[k]) * col[j]);
    }
  }
  for (Index i = 0; i < a.rows; ++i) row[i] = nearest_power_of_two(sizes[i].factor(centre));
}

void scale_cols(const SparseMatrix& a, const std::vector<double>& row, bool centre,
                std::vector<double>& col) {
  for (Index j = 0; j < a.cols; ++j) {
    Extremes sizes;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      sizes.add(std::abs(a.value[k]) * row[a.index[k]]);
    }
    col[j] = nearest_power_of_two(sizes.factor(centre));
  }
}

/// Rows and columns each go half of the way at a time (Ruiz, 2001).
void equilibrate(const SparseMatrix& a, std::vector<double>& row, std::vector<double>& col) {
  std::vector<double> whole_row(row.size());
  std::vector<double> whole_col(col.size());
  for (int pass = 0; pass < kEquilibrationPasses; ++pass) {
    scale_rows(a, col, false, whole_row);
    scale_cols(a, row, false, whole_col);
    const auto half_way = [](double from, double to) { return std::sqrt(from * to); };
    std::ranges::transform(row, whole_row, row.begin(), half_way);
    std::ranges::transform(col, whole_col, col.begin(), half_way);
  }
  std::ranges::transform(col, col.begin(), nearest_power_of_two);
  scale_rows(a, col, false, row);
}

/// Statistics of the finite nonzero magnitudes.
class Magnitudes {
 public:
  void add(double value) {
    const double size = std::abs(value);
    if (size == 0 || size == kInfinity) return;
    sizes_.add(size);
    exponents_ += static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(size) >> 52) - 1023;
    ++count_;
  }
  [[nodiscard]] double least() const { return sizes_.least; }
  /// About the geometric mean.
  [[nodiscard]] double typical() const {
    return std::exp2(static_cast<double>(exponents_) / std::max(count_, 1.0));
  }
  /// Raises magnitudes that are all below 1, and otherwise lowers `size` to `limit`.
  [[nodiscard]] double factor(double size, double limit) const {
    if (count_ == 0) return 1;
    if (sizes_.most < 1) return nearest_power_of_two(1 / std::max(sizes_.most, 1e-100));
    return size > limit ? nearest_power_of_two(limit / size) : 1;
  }

 private:
  Extremes sizes_;
  std::int64_t exponents_ = 0;
  double count_ = 0;
};

bool is_empty_column(const LinearProgram& lp, Index j) {
  return lp.matrix.start[j] == lp.matrix.start[j + 1];
}

template <class UnitOf>
double cost_factor(const LinearProgram& lp, UnitOf unit_of) {
  Magnitudes costs;
  for (Index j = 0; j < lp.cols(); ++j) {
    if (!is_empty_column(lp, j)) costs.add(lp.cost[j] * unit_of(j));
  }
  return costs.factor(costs.typical(), kLargestTypicalCost);
}

bool is_within(double ratio, double limit) {
  return ratio <= limit && ratio * limit >= 1;
}

/// Takes the wanted factors where none is known. False if a known one is far from the wanted one.
template <class IsEmpty>
bool adopt(std::vector<double>& known, const std::vector<double>& wanted, IsEmpty is_empty) {
  bool is_close = true;
  for (Index k = 0; k < std::ssize(known); ++k) {
    if (known[k] == 0) known[k] = wanted[k];
    is_close = is_close && (is_empty(k) || is_within(known[k] / wanted[k], kMostMatrixImbalance));
  }
  return is_close;
}

}  // namespace

std::optional<Scaling> Scaling::extended(LinearProgram& lp, Factors known) {
  if (2 * std::ssize(known.row) <= lp.rows() || 2 * std::ssize(known.col) <= lp.cols())
    return std::nullopt;
  const SparseMatrix& a = lp.matrix;
  known.row.resize(a.rows);
  known.col.resize(a.cols);
  std::vector<bool> is_used(a.rows);
  for (const Index i : a.index) is_used[i] = true;
  // The rows go first, by the known columns alone, and are judged once all columns have a factor.
  Factors wanted = known;
  scale_rows(a, known.col, false, wanted.row);
  adopt(known.row, wanted.row, [](Index) { return true; });
  scale_cols(a, known.row, false, wanted.col);
  if (!adopt(known.col, wanted.col, [&](Index j) { return is_empty_column(lp, j); }))
    return std::nullopt;
  scale_rows(a, known.col, false, wanted.row);
  if (!adopt(known.row, wanted.row, [&](Index i) { return !is_used[i]; })) return std::nullopt;

  Scaling scaling;
  scaling.factors_ = std::move(known);
  scaling.balance_costs(lp);
  scaling.apply(lp);
  return scaling;
}

bool Scaling::has_balanced_costs(const LinearProgram& lp) {
  return is_within(cost_factor(lp, [](Index) { return 1.0; }), kMostCostImbalance);
}

Scaling::Scaling(LinearProgram& lp, Aim aim)
    : factors_{std::vector(lp.rows(), 1.0), std::vector(lp.cols(), 1.0)} {
  balance_matrix(lp.matrix, aim);
  balance_bounds(lp);
  balance_costs(lp);
  apply(lp);
}

void Scaling::apply(LinearProgram& lp) const {
  SparseMatrix& a = lp.matrix;
  for (Index i = 0; i < a.rows; ++i) {
    lp.row_lower[i] *= factors_.row[i];
    lp.row_upper[i] *= factors_.row[i];
  }
  for (Index j = 0; j < a.cols; ++j) {
    lp.col_lower[j] /= factors_.col[j];
    lp.col_upper[j] /= factors_.col[j];
    lp.cost[j] *= factors_.col[j] * cost_;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k)
      a.value[k] *= factors_.row[a.index[k]] * factors_.col[j];
  }
  lp.offset *= cost_;
}

Scaling Scaling::inverse() const {
  Scaling inverse = *this;
  for (double& factor : inverse.factors_.row) factor = 1 / factor;
  for (double& factor : inverse.factors_.col) factor = 1 / factor;
  inverse.cost_ = 1 / cost_;
  return inverse;
}

void Scaling::apply(LpSolution& solution) const {
  inverse().undo(solution);
}

void Scaling::undo(LinearProgram& lp) const {
  if (!factors_.row.empty() || !factors_.col.empty()) inverse().apply(lp);
}

void Scaling::balance_matrix(const SparseMatrix& a, Aim aim) {
  const auto is_fine = [](double v) {
    return std::abs(v) <= kWellScaled && kWellScaled * std::abs(v) >= 1;
  };
  if (std::all_of(a.value.begin(), a.value.end(), is_fine)) return;
  if (aim == Aim::largest) return equilibrate(a, factors_.row, factors_.col);
  const bool is_dense = a.nonzeros() > kLongLine * std::max(a.rows, a.cols);
  for (int pass = 0; pass < (is_dense ? 0 : kGeometricPasses); ++pass) {
    scale_rows(a, factors_.col, true, factors_.row);
    scale_cols(a, factors_.row, true, factors_.col);
  }
  scale_cols(a, factors_.row, false, factors_.col);
  scale_rows(a, factors_.col, false, factors_.row);
}

/// Raising all rows and lowering all columns alike leaves the matrix, and scales every bound.
void Scaling::balance_bounds(const LinearProgram& lp) {
  Magnitudes bounds;
  for (Index i = 0; i < lp.rows(); ++i) {
    bounds.add(lp.row_lower[i] * factors_.row[i]);
    bounds.add(lp.row_upper[i] * factors_.row[i]);
  }
  for (Index j = 0; j < lp.cols(); ++j) {
    bounds.add(lp.col_lower[j] / factors_.col[j]);
    bounds.add(lp.col_upper[j] / factors_.col[j]);
  }
  const double factor = bounds.factor(bounds.least(), kLargestLeastBound);
  for (double& row : factors_.row) row *= factor;
  for (double& col : factors_.col) col /= factor;
}

void Scaling::balance_costs(const LinearProgram& lp) {
  cost_ = cost_factor(lp, [this](Index j) { return factors_.col[j]; });
  // Only its cost gives an empty column a scale.
  for (Index j = 0; j < lp.cols(); ++j) {
    if (!is_empty_column(lp, j) || lp.cost[j] == 0) continue;
    const double cost = std::abs(lp.cost[j]) * factors_.col[j] * cost_;
    factors_.col[j] *= nearest_power_of_two(std::clamp(1 / cost, 1.0, kLargestFactor));
  }
}

void Scaling::undo(LpSolution& solution) const {
  const auto multiply = [](std::vector<double>& values, const std::vector<double>& factors,
                           double common) {
    if (values.size() != factors.size()) return;
    for (std::size_t k = 0; k < values.size(); ++k) values[k] *= factors[k] * common;
  };
  multiply(solution.x, factors_.col, 1);
  multiply(solution.primal_ray, factors_.col, 1);
  multiply(solution.y, factors_.row, 1 / cost_);
  multiply(solution.dual_ray, factors_.row, 1);
}

}  // namespace infimum::lp
