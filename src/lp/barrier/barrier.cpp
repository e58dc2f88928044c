#include "lp/barrier/barrier.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/barrier/interior_search.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/simplex/simplex.hpp"

namespace infimum::lp {
namespace barrier {
namespace {

/// Minimises the sum of the rows' violations. It always has an optimum, and if that is positive,
/// its duals are a Farkas ray of `lp`.
LinearProgram elastic_model(LinearProgram lp) {
  std::ranges::fill(lp.cost, 0.0);
  lp.offset = 0;
  for (Index i = 0; i < lp.rows(); ++i) {
    for (const double sign : {1.0, -1.0}) {
      if (std::isinf(sign > 0 ? lp.row_lower[i] : lp.row_upper[i])) continue;
      lp.matrix.index.push_back(i);
      lp.matrix.value.push_back(sign);
      lp.matrix.start.push_back(lp.matrix.nonzeros() + 1);
      ++lp.matrix.cols;
      lp.cost.push_back(1);
      lp.col_lower.push_back(0);
      lp.col_upper.push_back(kInfinity);
    }
  }
  return lp;
}

class Engine {
 public:
  Engine(const EngineSettings& settings, Monitor& monitor, BarrierUsage& usage)
      : settings_(settings), monitor_(monitor), usage_(usage) {
    settings_.start = nullptr;
  }

  /// Empty if the path leads nowhere.
  std::optional<LpSolution> find_optimum(const LinearProgram& lp, BarrierSettings barrier) {
    Search search = search_interior(lp, settings_.threads, monitor_, std::move(barrier), usage_);
    switch (search.end) {
      case Search::End::lost:
        return std::nullopt;
      case Search::End::near_optimum:
        return to_vertex(lp, std::move(search.point));
      default:
        return LpSolution{.status = search.status,
                          .x = std::move(search.point.x),
                          .y = std::move(search.point.y)};
    }
  }

  /// Settles feasibility first. From a feasible basis, the primal simplex finds the ray, or the
  /// optimum that the path missed.
  LpSolution find_proof(const LinearProgram& lp, LinearSolver linear_solver) {
    const LinearProgram model = elastic_model(lp);
    std::optional<LpSolution> elastic = find_optimum(model, {.linear_solver = linear_solver});
    if (!elastic || elastic->status == Status::numerical_trouble)
      return solve_simplex(lp, settings_, monitor_);
    const double violation = std::reduce(elastic->x.begin() + lp.cols(), elastic->x.end());
    elastic->x.resize(lp.cols());
    if (!is_definite(elastic->status))
      return {.status = elastic->status, .x = std::move(elastic->x)};
    if (elastic->status == Status::optimal &&
        violation > kClearViolation * settings_.negligible_infeasibility) {
      return {.status = Status::infeasible, .dual_ray = std::move(elastic->y)};
    }
    // A basic elastic column stands for its row's slack.
    for (Index j = lp.cols(); j < model.cols(); ++j) {
      if (elastic->basis.cols[j] == BasisStatus::basic)
        elastic->basis.rows[model.matrix.index[model.matrix.start[j]]] = BasisStatus::basic;
    }
    const Basis basis = fit_basis(lp, std::move(elastic->basis));
    EngineSettings from_basis = settings_;
    from_basis.start = &basis;
    return solve_simplex(lp, from_basis, monitor_);
  }

 private:
  /// A smaller sum, in tolerances, may be rounding; the simplex method then judges it.
  static constexpr double kClearViolation = 100;

  LpSolution to_vertex(const LinearProgram& lp, Interior point) {
    const Stopwatch clock;
    const std::int64_t before = monitor_.iterations();
    LpSolution solution = cross_over(lp, std::move(point), settings_, monitor_);
    usage_.crossover_pivots += monitor_.iterations() - before;
    usage_.crossover_seconds += clock.seconds();
    return solution;
  }

  EngineSettings settings_;
  Monitor& monitor_;
  BarrierUsage& usage_;
};

}  // namespace
}  // namespace barrier

LpSolution solve_barrier(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor,
                         BarrierSettings barrier, BarrierUsage& usage) {
  if (lp.matrix.nonzeros() == 0) return solve_simplex(lp, settings, monitor);
  const LinearSolver linear_solver = barrier.linear_solver;
  barrier::Engine engine(settings, monitor, usage);
  std::optional<LpSolution> optimum = engine.find_optimum(lp, std::move(barrier));
  return optimum ? std::move(*optimum) : engine.find_proof(lp, linear_solver);
}

}  // namespace infimum::lp
