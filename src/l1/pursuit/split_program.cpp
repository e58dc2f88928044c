#include "l1/pursuit/split_program.hpp"

#include <numeric>

#include "infimum/error.hpp"
#include "infimum/lp_solve.hpp"

namespace infimum::l1 {
namespace {

/// A vertex is then right to rounding, unless the basis is ill-conditioned.
constexpr double kProgramTolerance = 1e-9;

SparseMatrix nonzeros_of(const Design& a) {
  std::vector<Index> all(a.cols());
  std::iota(all.begin(), all.end(), 0);
  SparseMatrix matrix{.rows = a.rows(), .cols = a.cols()};
  for_each_column(a, all, [&](Index, In column) {
    if (matrix.index.size() + column.size() > std::numeric_limits<Index>::max() / 2)
      throw InputError("A has too many nonzeros for the method lp");
    for (Index i = 0; i < a.rows(); ++i) {
      if (column[i] == 0) continue;
      matrix.index.push_back(i);
      matrix.value.push_back(column[i]);
    }
    matrix.start.push_back(static_cast<Index>(matrix.index.size()));
  });
  return matrix;
}

class SplitProgram {
 public:
  SplitProgram(const SparseMatrix& a, In b, const GroupNorm& penalty) : cols_(a.cols) {
    lp_.matrix.rows = a.rows;
    lp_.row_lower = lp_.row_upper = {b.begin(), b.end()};
    for (Index j = 0; j < a.cols; ++j) {
      const double weight = penalty.weights()[j];
      if (weight == kInfinite) continue;
      const bool is_free = weight == 0 && !penalty.is_nonnegative();
      append(a, j, 1, weight, is_free ? -kInfinite : 0);
      if (!is_free && !penalty.is_nonnegative()) append(a, j, -1, weight, 0);
    }
  }

  [[nodiscard]] const LinearProgram& lp() const { return lp_; }

  [[nodiscard]] Vector joined(In parts) const {
    Vector x(cols_);
    for (std::size_t k = 0; k < parts.size(); ++k) x[origins_[k]] += signs_[k] * parts[k];
    return x;
  }

 private:
  void append(const SparseMatrix& a, Index j, double sign, double cost, double lower) {
    SparseMatrix& split = lp_.matrix;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      split.index.push_back(a.index[k]);
      split.value.push_back(sign * a.value[k]);
    }
    split.start.push_back(static_cast<Index>(split.index.size()));
    ++split.cols;
    lp_.cost.push_back(cost);
    lp_.col_lower.push_back(lower);
    lp_.col_upper.push_back(kInfinite);
    origins_.push_back(j);
    signs_.push_back(sign);
  }

  Index cols_;
  LinearProgram lp_;
  std::vector<Index> origins_;
  Vector signs_;
};

}  // namespace

bool is_linear_program(const PursuitProblem& problem) {
  return problem.penalty.width() == 1 && !problem.has_sigma() &&
         problem.context.cluster().size() == 1;
}

bool pursue_by_linear_program(PursuitProblem& problem, const Control& control,
                              std::int64_t most_iterations) {
  const SparseMatrix* sparse = problem.matrix.sparse();
  const SplitProgram program(sparse != nullptr ? *sparse : nonzeros_of(problem.matrix.given()),
                             problem.given_b(), problem.penalty);
  Monitor& monitor = problem.context.monitor();
  LpOptions options;
  options.tolerance = kProgramTolerance;
  options.threads = problem.context.threads();
  options.time_limit = std::max(problem.options.time_limit - monitor.seconds(), 0.0);
  options.max_iterations = std::min(most_iterations, monitor.iterations_left());
  Control own{.stop = control.stop, .progress_interval = control.progress_interval};
  if (control.on_progress) {
    own.on_progress = [&](const Progress& progress) {
      problem.context.report("linear program", progress.objective, progress.primal_infeasibility);
    };
  }
  const LpResult result = solve(program.lp(), options, own);
  monitor.count_iterations(result.iterations);
  if (result.status == Status::infeasible) return problem.offer_given_ray(result.dual_ray);
  if (result.status == Status::optimal) {
    const Vector x = problem.penalty.projected(program.joined(result.x));
    problem.keep(x);
    if (problem.offer_given_optimum(problem.pruned(x), result.y)) return true;
  }
  if (const auto cause = monitor.stop_before_step()) throw Halt{*cause};
  return false;
}

}  // namespace infimum::l1
