#include "sim/admm/row_solver.hpp"

#include "sim/admm/row_check.hpp"

namespace infimum::sim {
namespace {

/// Here a further step of ADMM costs about what it saves the finish.
constexpr double kFirstAccuracy = 3e-3;
constexpr double kAccuracyGain = 3;
constexpr int kMostRounds = 16;

}  // namespace

double solve_checked(RowAdmm& admm, std::span<const RowPlace> places, double lambda,
                     const RowSolverOptions& options, L1Context& context,
                     const OptimumHandler& on_optimum) {
  Vector residuals(places.size(), l1::kInfinite);
  double accuracy = kFirstAccuracy;
  for (int round = 0; round < kMostRounds; ++round, accuracy /= kAccuracyGain) {
    admm.run(lambda, accuracy);
    const Rows points = admm.points();
    context.report("finish");
    context.run_tasks(static_cast<Index>(places.size()), [&](Index k) {
      if (residuals[k] <= options.tolerance) return;
      RowFinisher finisher(places[k], points[k]);
      if (options.finish) finisher.minimise(lambda);
      residuals[k] = optimality_residual(places[k], finisher.point(), lambda);
      if (residuals[k] <= options.tolerance) on_optimum(k, finisher);
    });
    double largest = l1::norm_max(residuals);
    context.cluster().max({&largest, 1});
    if (largest <= options.tolerance) return largest;
  }
  throw Halt{Status::numerical_trouble};
}

Rows model_rows(std::span<const RowPlace> places, const Rows& points, Index count,
                const Cluster& cluster) {
  Rows rows(count);
  for (std::size_t k = 0; k < places.size(); ++k) {
    rows[places[k].info().id] = places[k].block->unscaled(places[k].row, points[k]);
  }
  share_rows(rows, cluster);
  return rows;
}

}  // namespace infimum::sim
