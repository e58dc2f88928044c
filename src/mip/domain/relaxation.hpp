// The linear relaxation under a domain's bounds, on the persistent simplex.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <span>

#include "lp/persistent/scaled_simplex.hpp"
#include "mip/domain/domain.hpp"

namespace infimum::mip {

/// When a solve may end early.
struct SolveLimits {
  double cutoff = kInfinity;
  double work = kInfinity;
  std::int64_t iterations = std::numeric_limits<std::int64_t>::max();
};

/// Cuts that were found below the root. They hold everywhere, but only some nodes use them.
using NodeCuts = std::vector<std::shared_ptr<const Inequality>>;

/// A basis, with the node cuts that are its last rows.
struct WarmStart {
  Basis basis;
  NodeCuts cuts;
};

class Relaxation {
 public:
  using Saved = lp::Reoptimizer::Saved;

  /// An empty basis starts from scratch. `monitor` gives the limits, and is only read.
  Relaxation(const Model& model, LinearProgram lp, lp::CarriedState start, const Monitor& monitor);

  [[nodiscard]] const LinearProgram& program() const { return lp_; }
  /// Takes over the bounds of the integer columns that have changed.
  void follow(Domain& domain);
  void add_rows(std::span<const Inequality> rows);
  /// Their slacks must be basic.
  void remove_rows(std::span<const Index> rows);
  /// Puts these in place of the node cuts that are slack. No other rows may change after that.
  void add_node_cuts(std::vector<Inequality> cuts);
  /// One with these bounds, and no work done.
  [[nodiscard]] Relaxation copy(const Domain& domain) const;

  /// `optimal`, `infeasible`, `cutoff` and `unbounded` are proved. It may also end with
  /// `iteration_limit` or `numerical_trouble`. Throws Halt when the monitor expires.
  Status solve(const SolveLimits& limits);
  /// Valid after any status. It is infinite for `infeasible`.
  [[nodiscard]] double bound() const { return bound_; }
  /// After `optimal`.
  [[nodiscard]] const std::vector<double>& x();
  [[nodiscard]] std::vector<double> reduced_costs() { return simplex_->reduced_costs(); }
  /// A row that the bounds break, after `infeasible` or `cutoff`.
  [[nodiscard]] Proof proof(double cutoff);
  /// The multipliers of the rows that give a basic variable's row of the tableau.
  [[nodiscard]] linalg::SparseRow inverse_row(Index variable) {
    return simplex_->inverse_row(variable);
  }
  /// The squared norm of that row in the scaled model, roughly. 0 for a nonbasic variable.
  [[nodiscard]] double edge_weight(Index variable);

  [[nodiscard]] Basis basis() const { return simplex_->engine().last_state().statuses(); }
  [[nodiscard]] WarmStart warm_start() const { return {basis(), node_cuts_}; }
  void load(const WarmStart& start);
  [[nodiscard]] lp::Reoptimizer::Saved save() { return simplex_->engine().save(); }
  /// Brings back the basis and its factors, and leaves the bounds as they are.
  void restore(const lp::Reoptimizer::Saved& saved);

  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// In about nanoseconds.
  [[nodiscard]] double work() const;

 private:
  void rebuild(lp::CarriedState carried);
  void drop_rows(std::span<const Index> rows, lp::CarriedState& carried);
  [[nodiscard]] Proof combine(const std::vector<double>& multipliers, double cost_factor) const;
  [[nodiscard]] bool is_broken(const Proof& proof) const;
  [[nodiscard]] bool is_proved(Status status);
  Status solve_with_check(double cutoff);
  void count_run();

  const Model& model_;
  const Monitor& limits_;
  std::unique_ptr<Monitor> monitor_;  ///< The engine refers to it.
  LinearProgram lp_;
  NodeCuts node_cuts_;
  std::unique_ptr<lp::ScaledSimplex> simplex_;
  Status status_ = Status::numerical_trouble;
  double bound_ = -kInfinity;
  std::vector<double> x_;
  Proof farkas_;
  std::int64_t iterations_ = 0;
  double work_ = 0;  ///< Apart from what the present engine has counted.
};

}  // namespace infimum::mip
