// Solves with K without factoring it, by conjugate gradients on the normal equations
//
//   [A I] W [A I]ᵀ dy = right-hand side,   W = (1 / G, H).
//
// The diagonal is a good enough preconditioner for the first iterations of the barrier method.
// After those, W spreads over many orders of magnitude, and it takes a weighted basis.
#pragma once

#include <optional>

#include "lp/barrier/barrier_form.hpp"
#include "lp/barrier/weighted_basis.hpp"

namespace infimum::lp::barrier {

/// How far the barrier method has come, which sets how well a system must be solved.
struct Stage {
  double primal_error = 0;  ///< What a step may leave in the primal equations; 0 for no such limit.
  double mu = 0;
};

class ConjugateGradients {
 public:
  ConjugateGradients(const BarrierForm& form, TaskPool& pool);

  /// Takes K's diagonal. Until the next call, work beyond `most_work` makes this and solve() fail.
  [[nodiscard]] bool prepare(std::span<const double> diagonal, Stage stage, double most_work);
  [[nodiscard]] bool solve(const double* rhs, double* solution);

  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// In about nanoseconds, from the start.
  [[nodiscard]] double work() const;
  /// Of one iteration with the diagonal.
  [[nodiscard]] static double iteration_work(const SparseMatrix& a);

 private:
  using Vector = std::vector<double>;

  bool prepare_basis();
  /// rows = [A I] W ([A I]ᵀ y - shift), where the weights of a basis count as zero. Leaves the
  /// second factor's part for A in `x_`.
  void multiply(const Vector& y, const double* shift, Vector& rows);
  template <class Operator, class IsSolved>
  bool iterate(Vector& residual, Vector& unknowns, std::int64_t most, const Operator& apply,
               const IsSolved& is_solved);
  bool solve_by_diagonal(const double* rhs, double* solution);
  bool solve_by_basis(const double* rhs, double* solution);

  const BarrierForm& form_;
  TaskPool& pool_;
  Stage stage_;
  double work_limit_ = 0;
  std::int64_t iterations_ = 0;
  std::optional<WeightedBasis> basis_;
  Vector weights_;
  Vector roots_;   ///< Of the weights.
  Vector scales_;  ///< The roots of the preconditioner's diagonal, by row or by position.
  Vector x_;
};

}  // namespace infimum::lp::barrier
