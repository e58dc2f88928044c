// A method ends at a basis that is optimal for its tableau and for slightly changed data. Each
// round restores the true data, solves for that basis afresh, and lets a method repair what is
// wrong.
#include "lp/tableau/tableau.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "lp/tableau/dual_method.hpp"
#include "lp/tableau/primal_method.hpp"

namespace infimum::lp {
namespace tableau {
namespace {

/// Rounds beyond this chase rounding errors.
constexpr int kMostRounds = 12;
/// Entries of a ray below this share of the largest are what rounding leaves of a zero.
constexpr double kRayDust = 1e-14;

std::vector<double> without_dust(std::vector<double> ray) {
  const linalg::DenseKernels& kernels = linalg::dense_kernels();
  kernels.drop_small(ray, kRayDust * kernels.largest_magnitude(ray));
  return ray;
}

class Solver {
 public:
  Solver(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor,
         const TableauTuning& tuning)
      : lp_(lp),
        settings_(settings),
        pool_(settings.threads, monitor),
        state_(lp,
               tuning.delay > 0 ? tuning.delay : CondensedTableau::best_delay(lp.rows(), lp.cols()),
               pool_),
        rules_(state_, settings, tuning, monitor) {}

  LpSolution solve() {
    try {
      state_.load(settings_.start);
      solution_.status = run_rounds();
    } catch (const Halt& stop) {
      solution_.status = stop.status;
    }
    if (solution_.status != Status::unbounded) solution_.primal_ray.clear();
    if (solution_.status != Status::infeasible) read_point();
    if (solution_.status == Status::optimal) read_duals();
    solution_.basis.cols.assign(state_.status.begin(), state_.status.begin() + lp_.cols());
    solution_.basis.rows.assign(state_.status.begin() + lp_.cols(), state_.status.end());
    return std::move(solution_);
  }

 private:
  Status run_rounds() {
    for (int round = 0; round < kMostRounds; ++round) {
      const bool is_feasible = violations(state_.basic, settings_.primal_tolerance).count == 0;
      const bool has_ray = !solution_.primal_ray.empty();
      if (is_feasible && has_ray) return Status::unbounded;
      if (is_feasible && violations(state_.nonbasic, settings_.dual_tolerance).count == 0) {
        return Status::optimal;
      }
      const bool takes_primal = round == 0 ? starts_with_primal() : is_feasible;
      const bool may_be_feasible = has_ray        ? find_feasible_point()
                                   : takes_primal ? run_primal()
                                                  : run_dual(round == 0);
      if (!may_be_feasible) return Status::infeasible;
      restore_model();
      if (round > 0) rules_.weaken_perturbation();
    }
    return Status::numerical_trouble;
  }

  void restore_model() {
    state_.restore_costs();
    state_.restore_bounds();
    state_.refresh();
  }

  /// The reduced costs of the wrong sign that no flip can repair.
  [[nodiscard]] Index hard_dual_violations() const {
    const Side& side = state_.nonbasic;
    Index count = 0;
    for (Index col = 0; col < side.size(); ++col) {
      if (side.toll[col] == kInfinity && std::abs(side.excess(col)) > settings_.dual_tolerance) {
        ++count;
      }
    }
    return count;
  }

  /// The method with less to repair in its phase 1. On a tie the dual, for its long steps.
  [[nodiscard]] bool starts_with_primal() const {
    if (settings_.variant != SimplexVariant::automatic) {
      return settings_.variant == SimplexVariant::primal;
    }
    return violations(state_.basic, settings_.primal_tolerance).count < hard_dual_violations();
  }

  // Each of these three returns false once it has proved the model infeasible.

  bool run_primal() {
    PrimalMethod primal(state_, rules_);
    const PrimalMethod::Outcome outcome = primal.run();
    if (outcome == PrimalMethod::Outcome::unbounded) read_primal_ray(primal.unbounded_column());
    if (outcome != PrimalMethod::Outcome::infeasible) return true;
    restore_model();
    return find_feasible_point();
  }

  bool run_dual(bool with_phase_one) {
    DualMethod dual(state_, rules_);
    if (with_phase_one && hard_dual_violations() > 0) dual.reduce_dual_infeasibility();
    const std::optional<Index> row = dual.run("dual phase 2");
    if (row) read_dual_ray(*row);
    return !row;
  }

  /// The dual method proves infeasibility by a single row, which is sharper than phase 1's sum.
  bool find_feasible_point() {
    std::ranges::fill(state_.cost, 0.0);
    state_.reprice();
    return run_dual(false);
  }

  // A ray is the solution of the same basis for other costs or other bounds.

  void read_dual_ray(Index row) {
    std::vector<double> cost(state_.variables());
    cost[state_.basic.variable[row]] = std::copysign(1.0, state_.basic.excess(row));
    const std::vector<double> reduced = state_.factor.solve_dual(cost);
    std::vector<double> ray(lp_.rows());
    for (Index i = 0; i < lp_.rows(); ++i) ray[i] = reduced[lp_.cols() + i] - cost[lp_.cols() + i];
    solution_.dual_ray = without_dust(std::move(ray));
  }

  void read_primal_ray(Index col) {
    std::vector<double> ray(state_.variables());
    ray[state_.nonbasic.variable[col]] = -std::copysign(1.0, state_.nonbasic.value[col]);
    state_.factor.solve_primal(ray);
    ray.resize(lp_.cols());
    solution_.primal_ray = without_dust(std::move(ray));
  }

  void read_point() {
    if (!is_definite(solution_.status)) state_.restore_bounds();
    solution_.x = state_.current_point();
    solution_.x.resize(lp_.cols());
  }

  void read_duals() {
    const std::vector<double>& reduced = state_.reduced_costs;
    solution_.y.assign(reduced.begin() + lp_.cols(), reduced.end());
    // A fixed variable takes the bound that suits its reduced cost.
    for (Index v = 0; v < state_.variables(); ++v) {
      if (state_.status[v] == BasisStatus::basic || state_.lower[v] != state_.upper[v]) continue;
      state_.status[v] = reduced[v] < 0 ? BasisStatus::at_upper : BasisStatus::at_lower;
    }
  }

  const LinearProgram& lp_;
  const EngineSettings& settings_;
  TaskPool pool_;
  State state_;
  PivotRules rules_;
  LpSolution solution_;
};

}  // namespace
}  // namespace tableau

LpSolution solve_tableau(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor,
                         const TableauTuning& tuning) {
  return tableau::Solver(lp, settings, monitor, tuning).solve();
}

std::size_t tableau_bytes(Index rows, Index cols) {
  constexpr std::size_t kBytesPerVariable = 256;  // All the vectors together.
  constexpr double kMostEntries = 1e17;           // More would overflow the count of bytes.
  if (static_cast<double>(rows) * cols > kMostEntries)
    return std::numeric_limits<std::size_t>::max();
  // A rebuild holds every basic column of the matrix beside the tableau.
  return tableau::CondensedTableau::bytes(rows, cols) +
         linalg::DenseMatrix::bytes(rows, std::min(rows, cols)) +
         kBytesPerVariable * (static_cast<std::size_t>(rows) + cols);
}

}  // namespace infimum::lp
