// SimplexState: the values, duals and reduced costs of a basis, computed from the model.
#include "linalg/sparse/sparse_dot.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {
namespace {

/// Solves treat tiny results as zero, so a small right-hand side is scaled up to this size first.
constexpr double kLeastRightHandSide = 1e-3;

/// Packs the nonzeros of `dense`, times the factor that is returned.
double pack_scaled(const std::vector<double>& dense, linalg::PackedVector& packed,
                   double& largest) {
  packed.reserve(static_cast<Index>(dense.size()));
  Index count = 0;
  largest = 0;
  for (Index i = 0; i < std::ssize(dense); ++i) {
    packed.index[count] = i;
    packed.value[count] = dense[i];
    count += static_cast<Index>(dense[i] != 0);
    largest = std::max(largest, std::abs(dense[i]));
  }
  packed.count = count;
  if (largest < 1e-100 || largest >= kLeastRightHandSide) return 1;
  const double factor = std::exp2(std::ceil(std::log2(kLeastRightHandSide / largest)));
  for (Index k = 0; k < count; ++k) packed.value[k] *= factor;
  return factor;
}

}  // namespace

void SimplexState::subtract_column(Index v, double scale, std::vector<double>& by_row) const {
  if (scale == 0) return;
  if (v >= cols) {
    by_row[v - cols] -= scale;
    return;
  }
  const SparseMatrix& a = lp.matrix;
  for (Index k = a.start[v]; k < a.start[v + 1]; ++k) by_row[a.index[k]] -= scale * a.value[k];
}

double SimplexState::dot_column(Index v, const std::vector<double>& by_row) const {
  return v >= cols ? by_row[v - cols] : infimum::dot_column(lp.matrix, v, by_row.data());
}

/// -[A I] v.
void SimplexState::compute_row_residuals() {
  residual_.assign(rows, 0);
  for (Index v = 0; v < variables(); ++v) {
    if (!is_basic[v]) subtract_column(v, nonbasic_value(v), residual_);
  }
  for (Index p = 0; p < rows; ++p) subtract_column(basis[p], basic[p].value, residual_);
}

double SimplexState::largest_residual() {
  compute_row_residuals();
  double largest = 0;
  for (Index p = 0; p < rows; ++p) {
    const double reduced_cost = cost[basis[p]] - dot_column(basis[p], y);
    largest = std::max({largest, std::abs(residual_[p]), std::abs(reduced_cost)});
  }
  return largest;
}

/// basic values -= B⁻¹ [A I] v.
double SimplexState::add_primal_correction(bool from_scratch) {
  for (Index p = 0; from_scratch && p < rows; ++p) basic[p].value = 0;
  compute_row_residuals();
  double largest = 0;
  const double factor = pack_scaled(residual_, packed_, largest);
  linalg::SolveHistory dense(1);
  lu.ftran(packed_, packed_, dense);
  for (Index k = 0; k < packed_.count; ++k) {
    basic[packed_.index[k]].value += packed_.value[k] / factor;
  }
  return largest;
}

void SimplexState::compute_primal() {
  add_primal_correction(true);
}

double SimplexState::refine_primal() {
  return add_primal_correction(false);
}

double SimplexState::add_btran(const std::vector<double>& by_position,
                               std::vector<double>& by_row) {
  double largest = 0;
  const double factor = pack_scaled(by_position, packed_, largest);
  linalg::SolveHistory dense(1);
  lu.btran(packed_, packed_, dense);
  for (Index k = 0; k < packed_.count; ++k) by_row[packed_.index[k]] += packed_.value[k] / factor;
  return largest;
}

double SimplexState::compute_dual(bool refine) {
  const auto add_correction = [this](auto residual_of) {
    std::ranges::transform(basis, residual_.begin(), residual_of);
    const double largest = add_btran(residual_, y);
    for (const Index v : basis) {
      if (v >= cols) y[v - cols] = cost[v];  // Exactly, so that a slack row has no dual.
    }
    return largest;
  };
  y.assign(rows, 0);
  residual_.resize(rows);
  add_correction([this](Index v) { return cost[v]; });
  const double residual =
      refine ? add_correction([this](Index v) { return cost[v] - dot_column(v, y); }) : 0;
  for (Index v = 0; v < variables(); ++v) {
    reduced[v] = move[v] == Move::none ? 0 : cost[v] - dot_column(v, y);
  }
  return residual;
}

double SimplexState::objective() const {
  double sum = 0;
  for (Index j = 0; j < cols; ++j) {
    if (cost[j] != 0) sum += cost[j] * value(j);
  }
  return sum;
}

Infeasibility SimplexState::primal_infeasibility() const {
  Infeasibility total;
  for (const BasicVariable& b : basic) total.add(b.infeasibility(), primal_tolerance);
  return total;
}

Infeasibility SimplexState::dual_infeasibility() const {
  Infeasibility total;
  for (Index v = 0; v < variables(); ++v) total.add(dual_infeasibility(v), dual_tolerance);
  return total;
}

Basis SimplexState::statuses() const {
  Basis result;
  result.cols.resize(cols);
  result.rows.resize(rows);
  for (Index v = 0; v < variables(); ++v) {
    const bool is_slack = v >= cols;
    BasisStatus& status = is_slack ? result.rows[v - cols] : result.cols[v];
    if (is_basic[v]) {
      status = BasisStatus::basic;
    } else if (move[v] == Move::either) {
      status = BasisStatus::at_zero;
    } else {
      // A fixed variable takes the bound that suits its reduced cost.
      const bool is_high =
          move[v] == Move::none ? cost[v] < dot_column(v, y) : move[v] == Move::down;
      status = is_high != is_slack ? BasisStatus::at_upper : BasisStatus::at_lower;
    }
  }
  return result;
}

std::vector<double> SimplexState::point() const {
  std::vector<double> values(variables());
  for (Index v = 0; v < variables(); ++v) values[v] = nonbasic_value(v);
  for (Index p = 0; p < rows; ++p) values[basis[p]] = basic[p].value;
  return values;
}

}  // namespace infimum::lp
