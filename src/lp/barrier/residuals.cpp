#include "lp/barrier/residuals.hpp"

#include <cmath>

#include "parallel/parallel_for.hpp"

namespace infimum::lp::barrier {
namespace {

struct Tally {
  double largest = 0;
  double objective = 0;

  void add(double residual, double term) {
    largest = std::max(largest, std::abs(residual));
    objective += term;
  }
  void operator+=(const Tally& other) { add(other.largest, other.objective); }
};

struct PairSums {
  double products = 0;
  double values = 0;
  double duals = 0;

  void operator+=(const PairSums& other) {
    products += other.products;
    values += other.values;
    duals += other.duals;
  }
};

/// start - own - column j of `lines` · x. The magnitudes of all that go to `terms`.
double remainder_of(double start, double own, const SparseMatrix& lines, Index j, const double* x,
                    double& terms) {
  double sum = start - own;
  double magnitude = std::abs(start) + own;
  for (Index k = lines.start[j]; k < lines.start[j + 1]; ++k) {
    const double term = lines.value[k] * x[lines.index[k]];
    sum -= term;
    magnitude += std::abs(term);
  }
  terms = magnitude;
  return sum;
}

}  // namespace

void Residuals::measure(const BarrierForm& form, const Point& point, TaskPool& pool) {
  const double* v = point.values.data();
  const double* z = point.duals.data();
  const Index first_s = form.boxes();
  const Index first_x = form.first_x();
  const Index pairs = form.pairs();
  const double* y = v + form.first_y();

  auto by_rows = total_over<Tally>(pool, form.a.rows, [&](Index i, Tally& tally) {
    const double slack = i < form.slacks ? v[first_s + i] : 0;
    rows[i] = remainder_of(form.b[i], slack, form.by_row, i, v + first_x, terms[form.a.cols + i]);
    if (i < form.slacks) costs[first_s + i] = -y[i] - z[first_s + i];
    tally.add(rows[i], form.b[i] * y[i]);
  });
  primal_objective = total_over<double>(pool, form.a.cols, [&](Index j, double& sum) {
    const Index k = first_x + j;
    costs[k] = remainder_of(form.c[j], k < pairs ? z[k] : 0, form.a, j, y, terms[j]);
    sum += form.c[j] * v[k];
  });
  primal_objective += form.offset;
  by_rows += total_over<Tally>(pool, first_s, [&](Index k, Tally& tally) {
    boxes[k] = form.u[k] - v[form.boxed[k]] - v[k];
    costs[form.boxed[k]] += z[k];
    tally.add(boxes[k] / std::max(form.u[k], 1.0), -form.u[k] * z[k]);
  });
  primal = by_rows.largest;
  dual_objective = form.offset + by_rows.objective;
  const auto by_costs = total_over<Tally>(
      pool, form.first_y(), [&](Index k, Tally& tally) { tally.add(costs[k], costs[k] * v[k]); });
  dual = by_costs.largest;
  gap_from_costs = by_costs.objective;

  const auto sums = total_over<PairSums>(pool, pairs, [&](Index k, PairSums& total) {
    total += {v[k] * z[k], k < first_s ? 0 : std::sqrt(v[k]), std::sqrt(z[k])};
  });
  mu = sums.products / std::max(pairs, 1);
  mean_value = std::pow(sums.values / std::max(pairs - first_s, 1), 2);
  mean_dual = std::pow(sums.duals / std::max(pairs, 1), 2);
}

}  // namespace infimum::lp::barrier
