// Everything that is computed from the original data rather than from the tableau.
//
// Variables are the columns x and then the row activities r = Ax. With S the basic columns and R
// the nonbasic rows, only the square K = A[R, S] needs factors: the basic rows follow from x.
#pragma once

#include <span>
#include <vector>

#include "infimum/lp_solution.hpp"
#include "linalg/dense/dense_lu.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::lp::tableau {

class BasisFactor {
 public:
  BasisFactor(const SparseMatrix& matrix, TaskPool& pool) : a_(matrix), pool_(pool) {}

  /// Factors the basis that `status` describes. Returns the basic columns that depend on the
  /// others; rows take their places in basic_variables().
  std::vector<Index> factor(std::span<const BasisStatus> status);
  /// In the order of the rows that fill_tableau() writes.
  [[nodiscard]] std::vector<Index> basic_variables() const;

  /// Sets the basic entries of `point` to suit the others.
  void solve_primal(std::span<double> point) const;
  /// The reduced cost of every variable. A row's, less its own cost, is its dual.
  [[nodiscard]] std::vector<double> solve_dual(std::span<const double> cost) const;
  /// Writes the tableau's column for each of the `nonbasic` variables over zeros.
  void fill_tableau(const linalg::DenseView& tableau, std::span<const Index> nonbasic) const;

 private:
  /// Copies column `col` into `target`: row i goes to place[i] - offset if that lies inside.
  void scatter(Index col, std::span<const Index> place, Index offset,
               std::span<double> target) const;
  [[nodiscard]] std::vector<Index> row_places() const;
  [[nodiscard]] Index rank() const { return lu_.rank(); }

  const SparseMatrix& a_;
  TaskPool& pool_;
  std::vector<Index> cols_;  ///< S, in the order of the factors.
  std::vector<Index> rows_;  ///< R in the order of the factors, and then the basic rows.
  linalg::DenseLu lu_;
};

}  // namespace infimum::lp::tableau
