#include "lp/check/derive.hpp"

#include "lp/check/sum.hpp"

namespace infimum::lp {

void derive_values(const LinearProgram& lp, LpSolution& solution) {
  const SparseMatrix& a = lp.matrix;
  if (solution.status != Status::infeasible && std::ssize(solution.x) == a.cols) {
    Sum objective(lp.offset);
    solution.row_activity.assign(a.rows, 0.0);
    for (Index j = 0; j < a.cols; ++j) {
      const double x = solution.x[j];
      if (x == 0) continue;
      objective.add(lp.cost[j], x);
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
        solution.row_activity[a.index[k]] += a.value[k] * x;
      }
    }
    solution.objective = objective.value();
  }
  if (solution.status == Status::optimal) {
    solution.reduced_costs = lp.cost;
    for (Index j = 0; j < a.cols; ++j) {
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
        solution.reduced_costs[j] -= a.value[k] * solution.y[a.index[k]];
      }
    }
  }
}

}  // namespace infimum::lp
