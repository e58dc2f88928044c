// A linear program that is edited and solved many times.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "infimum/lp_builder.hpp"
#include "infimum/lp_solve.hpp"

namespace infimum {

struct ReoptimizeOptions : Limits {
  double tolerance = LpOptions{}.tolerance;
  /// Stop once the optimum is known to be worse than this: above it to minimise, below to maximise.
  std::optional<double> cutoff;
};

struct ReoptimizeResult {
  /// As from a solve, or `cutoff`.
  Status status = Status::numerical_trouble;
  /// No feasible point has a better objective, to the tolerance. It is the optimum for `optimal`,
  /// the worst infinity for `infeasible`, and the best infinity where nothing is known.
  double bound = 0;
  std::int64_t iterations = 0;
};

struct TableauEntry {
  Index variable;
  double coefficient;
};

/// An LpBuilder that solves its model, and keeps its scaling, basis, factors and pricing weights
/// from one solve to the next. Edits of costs and bounds take constant time and keep all four.
/// After any other edit, the next solve factors the basis again.
///
/// A *variable* is a column, or cols() plus a row for that row's activity. All numbers are in the
/// model's own units. One thread may use a solver at a time, and its callbacks must not use it.
class SimplexSolver : public LpBuilder {
 public:
  /// The costs, bounds and state of a solver at one moment. Copies share their memory.
  class Snapshot {
    friend SimplexSolver;
    struct Contents;
    std::shared_ptr<const Contents> contents_;
  };

  explicit SimplexSolver(Sense sense = Sense::minimize);
  explicit SimplexSolver(LinearProgram lp);
  SimplexSolver(SimplexSolver&&) noexcept;
  SimplexSolver& operator=(SimplexSolver&&) noexcept;
  ~SimplexSolver() override;

  /// As infimum::solve, with the same check. It starts from the kept basis if there is one. On an
  /// accelerator, the tableau stays there for as long as only costs and bounds change.
  [[nodiscard]] LpResult solve(const LpOptions& options = {}, const Control& control = {});
  /// Runs the simplex method from the kept basis, with no presolve, and takes integer columns as
  /// continuous. An optimum is checked only if it is in doubt. Where no pivot is needed, the time
  /// depends on the edits alone.
  [[nodiscard]] ReoptimizeResult reoptimize(const ReoptimizeOptions& options = {},
                                            const Control& control = {});

  /// The basis for the next solve. It may be singular, or of another size, as for solve_from.
  void set_basis(Basis basis);
  /// The next solve starts from scratch.
  void forget_basis();

  // These describe the present basis, whatever the status of the last solve. If that ended without
  // a basis, as presolve and the barrier method may, they first run the simplex method.
  // Ask before you edit: an edit need not show in them until the next solve.

  [[nodiscard]] Basis basis();
  [[nodiscard]] double value(Index variable);
  /// For a row, this is its dual.
  [[nodiscard]] double reduced_cost(Index variable);
  /// For a basic variable b, the nonbasic ones in b + Σ coefficient × variable = 0, which every
  /// point meets. Throws InputError if b is not basic.
  [[nodiscard]] std::vector<TableauEntry> tableau_row(Index variable);

  /// Takes a copy of the factors, and no solve with them.
  [[nodiscard]] Snapshot snapshot();
  /// Undoes the edits of costs and bounds and the solves since the snapshot, any number of times.
  /// Throws InputError for a snapshot of another solver, or from before any other edit.
  void restore(const Snapshot& snapshot);

 private:
  class Session;
  friend class BatchSolver;

  void on_cost(Index col) override;
  void on_bounds(Index variable) override;
  void on_reshape() override;
  void on_remove(const std::vector<Index>& rows, const std::vector<Index>& cols) override;

  std::unique_ptr<Session> session_;
};

}  // namespace infimum
