#include "lp/simplex/rays.hpp"

#include <algorithm>

namespace infimum::lp {
namespace {

/// Keeps small entries clear of the size below which solves drop them.
constexpr double kMagnified = 0x1p30;

}  // namespace

std::vector<double> dual_ray(SimplexState& state, Index position) {
  const BasicVariable& b = state.basic[position];
  std::fill(state.cost.begin(), state.cost.end(), 0.0);
  const double size = state.settings.careful ? kMagnified : 1;
  state.cost[state.basis[position]] = b.value > b.upper ? size : -size;
  state.compute_dual(true);
  return state.y;
}

std::vector<double> primal_ray(SimplexState& state, Index entering) {
  const double direction = state.reduced[entering] < 0 ? 1 : -1;
  linalg::SolveHistory dense(1);
  linalg::PackedVector residual;
  std::vector<double> ray(state.variables());
  ray[entering] = direction;
  // The second pass solves for the first one's residual.
  for (const double magnify : {1.0, kMagnified}) {
    residual.clear();
    for (Index v = 0; v < state.variables(); ++v) {
      if (ray[v] != 0) state.append_column(v, magnify * ray[v], residual);
    }
    state.lu.ftran(residual, residual, dense);
    for (Index k = 0; k < residual.count; ++k) {
      ray[state.basis[residual.index[k]]] -= residual.value[k] / magnify;
    }
  }
  ray.resize(state.cols);
  return ray;
}

}  // namespace infimum::lp
