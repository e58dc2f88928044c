#include "lp/simplex/rays.hpp"

#include <algorithm>

namespace infimum::lp {

// A ray is the solution of the same basis for other costs or other bounds.

std::vector<double> dual_ray(SimplexState& state, Index position) {
  const BasicVariable& b = state.basic[position];
  std::fill(state.cost.begin(), state.cost.end(), 0.0);
  state.cost[state.basis[position]] = b.value > b.upper ? 1 : -1;
  state.compute_dual();
  state.refine_dual();
  return state.y;
}

std::vector<double> primal_ray(SimplexState& state, Index entering) {
  const double direction = state.reduced[entering] < 0 ? 1 : -1;
  linalg::SolveHistory dense(1);
  linalg::PackedVector residual;
  std::vector<double> ray(state.variables());
  ray[entering] = direction;
  // The second pass solves for the first one's residual, magnified to stay clear of the zero test.
  for (const double magnify : {1.0, 0x1p30}) {
    residual.clear();
    for (Index v = 0; v < state.variables(); ++v) {
      if (ray[v] != 0) state.append_column(v, magnify * ray[v], residual);
    }
    state.lu.solve(residual, residual, dense);
    for (Index k = 0; k < residual.count; ++k) {
      ray[state.basis[residual.index[k]]] -= residual.value[k] / magnify;
    }
  }
  ray.resize(state.cols);
  return ray;
}

}  // namespace infimum::lp
