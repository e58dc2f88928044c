#include "lp/presolve/dualisation.hpp"

#include <cmath>

#include "lp/model/working_form.hpp"

namespace infimum::lp {
namespace {

constexpr double kRowsPerColumn = 6;
/// A smaller model takes a millisecond either way.
constexpr Index kLeastDualisedRows = 500;

}  // namespace

bool dualisation_pays(const LinearProgram& lp) {
  return lp.rows() >= kLeastDualisedRows && lp.rows() >= kRowsPerColumn * lp.cols();
}

Dualisation::Dualisation(const LinearProgram& lp) : lp_(lp) {
  for (Index v = 0; v < lp.cols() + lp.rows(); ++v) {
    const auto [lower, upper] = bounds_of(lp, v);
    if (std::isfinite(lower)) multipliers_.push_back({v, BasisStatus::at_lower});
    if (std::isfinite(upper) && lower < upper) multipliers_.push_back({v, BasisStatus::at_upper});
  }
}

LinearProgram Dualisation::dual() const {
  const SparseMatrix rows = transpose(lp_.matrix);
  LinearProgram dual{.offset = -lp_.offset, .row_lower = lp_.cost, .row_upper = lp_.cost};
  SparseMatrix& a = dual.matrix;
  a.rows = lp_.cols();
  for (const auto [v, side] : multipliers_) {
    const auto [lower, upper] = bounds_of(lp_, v);
    const bool is_lower = side == BasisStatus::at_lower;
    dual.cost.push_back(is_lower ? -lower : -upper);
    dual.col_lower.push_back(is_lower && lower < upper ? 0 : -kInfinity);
    dual.col_upper.push_back(is_lower ? kInfinity : 0);
    if (const Index i = v - lp_.cols(); i >= 0) {
      a.index.insert(a.index.end(), rows.index.begin() + rows.start[i],
                     rows.index.begin() + rows.start[i + 1]);
      a.value.insert(a.value.end(), rows.value.begin() + rows.start[i],
                     rows.value.begin() + rows.start[i + 1]);
    } else {
      a.index.push_back(v);
      a.value.push_back(1);
    }
    a.start.push_back(static_cast<Index>(a.index.size()));
    ++a.cols;
  }
  return dual;
}

std::vector<double> Dualisation::by_row(const std::vector<double>& multipliers) const {
  std::vector<double> y(lp_.rows());
  for (std::size_t k = 0; k < multipliers.size(); ++k) {
    if (const Index i = multipliers_[k].variable - lp_.cols(); i >= 0) y[i] += multipliers[k];
  }
  return y;
}

/// A variable is on a bound if that bound's multiplier is basic, and a column is at zero if its row
/// of the dual is.
Basis Dualisation::basis_of(const LpSolution& dual) const {
  Basis basis{std::vector(lp_.cols(), BasisStatus::basic),
              std::vector(lp_.rows(), BasisStatus::basic)};
  for (Index j = 0; j < lp_.cols(); ++j) {
    if (dual.basis.rows[j] != BasisStatus::basic) continue;
    basis.cols[j] = lp_.col_lower[j] == 0   ? BasisStatus::at_lower
                    : lp_.col_upper[j] == 0 ? BasisStatus::at_upper
                                            : BasisStatus::at_zero;
  }
  for (std::size_t k = 0; k < multipliers_.size(); ++k) {
    if (dual.basis.cols[k] != BasisStatus::basic) continue;
    const auto [v, side] = multipliers_[k];
    (v < lp_.cols() ? basis.cols[v] : basis.rows[v - lp_.cols()]) =
        dual.x[k] < 0 && bounds_of(lp_, v).first == bounds_of(lp_, v).second ? BasisStatus::at_upper
                                                                             : side;
  }
  return basis;
}

bool Dualisation::is_vertex(const Basis& basis) const {
  for (Index j = 0; j < std::ssize(basis.cols); ++j) {
    const bool has_bound = std::isfinite(lp_.col_lower[j]) || std::isfinite(lp_.col_upper[j]);
    if (basis.cols[j] == BasisStatus::at_zero && has_bound) return false;
  }
  return true;
}

LpSolution Dualisation::restore(const LpSolution& dual) const {
  if (dual.status == Status::unbounded)
    return {.status = Status::infeasible, .dual_ray = by_row(dual.primal_ray)};
  if (dual.status == Status::infeasible) return {.status = Status::numerical_trouble};
  if (dual.status != Status::optimal)
    return {.status = dual.status, .x = point_nearest_to_zero(lp_)};
  LpSolution solution{.status = Status::optimal, .x = dual.y, .y = by_row(dual.x)};
  for (double& value : solution.x) value = 0.0 - value;
  if (dual.basis.empty()) return solution;
  solution.basis = basis_of(dual);
  for (Index j = 0; j < lp_.cols(); ++j) {
    if (solution.basis.cols[j] == BasisStatus::at_lower) solution.x[j] = lp_.col_lower[j];
    if (solution.basis.cols[j] == BasisStatus::at_upper) solution.x[j] = lp_.col_upper[j];
  }
  return solution;
}

}  // namespace infimum::lp
