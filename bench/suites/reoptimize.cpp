// Times SimplexSolver::reoptimize on a model file, and prints the seconds as JSON.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <infimum/infimum.hpp>
#include <stdexcept>

#include "base/stopwatch.hpp"

namespace {

using namespace infimum;

constexpr std::size_t kColumns = 200;
constexpr std::int64_t kStrongBranchingPivots = 10;

/// Evenly spread over those with this status that are not fixed and lie above a finite lower bound
/// if basic.
std::vector<Index> columns_with(BasisStatus status, SimplexSolver& solver) {
  const LinearProgram& lp = solver.program();
  const Basis basis = solver.basis();
  std::vector<Index> all;
  for (Index j = 0; j < lp.cols(); ++j) {
    const double room = status == BasisStatus::basic ? solver.value(j) : lp.col_upper[j];
    if (basis.cols[j] == status && lp.col_lower[j] > -kInfiniteBound &&
        room > lp.col_lower[j] + 1e-3)
      all.push_back(j);
  }
  std::vector<Index> chosen;
  const std::size_t count = std::min(kColumns, all.size());
  for (std::size_t k = 0; k < count; ++k) chosen.push_back(all[k * all.size() / count]);
  return chosen;
}

double mean(double seconds, std::int64_t count) {
  if (count == 0) throw std::runtime_error("nothing was timed");
  return seconds / static_cast<double>(count);
}

/// A column moves with its bound, and so does every basic variable in its column of the tableau.
double seconds_without_pivot(SimplexSolver& solver) {
  const LinearProgram lp = solver.program();
  double seconds = 0;
  std::int64_t count = 0;
  for (const Index j : columns_with(BasisStatus::at_lower, solver)) {
    for (const double shift : {1e-4, 0.0}) {
      const Stopwatch clock;
      solver.set_column_bounds(j, lp.col_lower[j] + shift, lp.col_upper[j]);
      const ReoptimizeResult result = solver.reoptimize();
      if (result.iterations > 0 || result.status != Status::optimal) continue;
      seconds += clock.seconds();
      ++count;
    }
  }
  return mean(seconds, count);
}

/// Halves the distance of a basic column to its lower bound, pivots a few times, and goes back.
std::pair<double, double> seconds_of_branch_and_restore(SimplexSolver& solver) {
  const LinearProgram lp = solver.program();
  const SimplexSolver::Snapshot root = solver.snapshot();
  const std::vector<Index> columns = columns_with(BasisStatus::basic, solver);
  double restoring = 0;
  const Stopwatch whole;
  for (const Index j : columns) {
    solver.set_column_bounds(j, lp.col_lower[j], (lp.col_lower[j] + solver.value(j)) / 2);
    static_cast<void>(solver.reoptimize({{.max_iterations = kStrongBranchingPivots}}));
    const Stopwatch clock;
    solver.restore(root);
    restoring += clock.seconds();
  }
  return {mean(whole.seconds(), std::ssize(columns)), mean(restoring, std::ssize(columns))};
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw std::runtime_error("usage: reoptimize MODEL");
  SimplexSolver solver(read_model(argv[1]));
  LpOptions options;
  options.threads = 1;
  options.relax = true;
  options.method = LpMethod::simplex;
  const LpResult first = solver.solve(options);
  if (solver.reoptimize().status != Status::optimal) throw std::runtime_error("no optimum");
  const double still = seconds_without_pivot(solver);
  const auto [branch, restore] = seconds_of_branch_and_restore(solver);
  fmt::print(R"({{"status": "optimal", "objective": {}, "seconds": {}, "pivot": {}, "branch": {}, )"
             R"("restore": {}}})"
             "\n",
             solver.reoptimize().bound, still, mean(first.seconds.engine, first.iterations), branch,
             restore);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
