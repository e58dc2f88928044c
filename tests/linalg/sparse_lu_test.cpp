#include "linalg/lu/sparse_lu.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/random.hpp"

namespace infimum::linalg {
namespace {

using Dense = std::vector<double>;

SparseMatrix random_matrix(Random& random, Index rows, Index cols, double per_column) {
  SparseMatrix a{.rows = rows, .cols = cols};
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) {
      if (i != j % rows && random.fraction() * rows >= per_column) continue;
      a.index.push_back(i);
      a.value.push_back((random.below(2) == 0 ? 1 : -1) * (0.5 + random.fraction()));
    }
    a.start.push_back(static_cast<Index>(a.index.size()));
  }
  return a;
}

PackedVector column_of(const SparseMatrix& a, Index v) {
  PackedVector column;
  if (v >= a.cols) column.push(v - a.cols, 1);
  for (Index k = a.start[std::min(v, a.cols)]; k < a.start[std::min(v + 1, a.cols)]; ++k) {
    column.push(a.index[k], a.value[k]);
  }
  return column;
}

Dense to_dense(const PackedVector& packed, Index size) {
  Dense dense(size);
  for (Index k = 0; k < packed.count; ++k) dense[packed.index[k]] += packed.value[k];
  return dense;
}

/// |B x - rhs| or |Bᵀ x - rhs|, relative to x.
double residual(const SparseMatrix& a, const std::vector<Index>& basis,
                const PackedVector& solution, const PackedVector& rhs, bool transposed) {
  const Dense x = to_dense(solution, a.rows);
  Dense error = to_dense(rhs, a.rows);
  for (Index p = 0; p < a.rows; ++p) {
    const PackedVector column = column_of(a, basis[p]);
    for (Index k = 0; k < column.count; ++k) {
      const Index i = column.index[k];
      error[transposed ? p : i] -= column.value[k] * x[transposed ? i : p];
    }
  }
  return std::sqrt(std::inner_product(error.begin(), error.end(), error.begin(), 0.0) /
                   (1 + solution.squared_norm()));
}

void factor(SparseLu& lu, std::vector<Index>& basis) {
  const Monitor monitor;
  TaskPool pool(1, monitor);
  lu.factor(basis, pool);
}

/// Exchanges columns as the simplex method does, with histories that select each kind of sweep.
void exercise(std::uint32_t seed, Index rows, double per_column) {
  Random random(seed);
  const SparseMatrix a = random_matrix(random, rows, 2 * rows, per_column);
  std::vector<Index> basis(rows);
  for (Index i = 0; i < rows; ++i) basis[i] = random.below(4) == 0 ? a.cols + i : i;
  SparseLu lu(a);
  factor(lu, basis);
  const auto any_history = [&] { return SolveHistory(std::pow(random.below(5) / 4.0, 2)); };
  PackedVector column;
  PackedVector row;
  PackedVector product;
  Dense companion;
  for (int step = 0; step < 60; ++step) {
    const Index entering = random.below(a.cols + rows);
    if (std::count(basis.begin(), basis.end(), entering) > 0) continue;
    SolveHistory history = any_history();
    lu.ftran(column_of(a, entering), column, history);
    const auto largest = std::max_element(column.value.begin(), column.value.begin() + column.count,
                                          [](double x, double y) { return x * x < y * y; });
    const Index position = column.index[largest - column.value.begin()];

    history = any_history();
    lu.btran_row(position, row, history);
    PackedVector unit;
    unit.assign_unit(position);
    ASSERT_LT(residual(a, basis, row, unit, true), 1e-9);
    lu.ftran(row, product, history);
    ASSERT_LT(residual(a, basis, product, row, false), 1e-9);

    history = any_history();
    SolveHistory other_history = any_history();
    lu.ftran_entering(column_of(a, entering), row, column, companion, history, other_history);
    ASSERT_LT(residual(a, basis, column, column_of(a, entering), false), 1e-9);
    const Dense expected = to_dense(product, rows);
    for (Index k = 0; k < column.count; ++k) {
      ASSERT_NEAR(companion[k], expected[column.index[k]], 1e-9 * (1 + product.squared_norm()));
    }
    lu.update(position, column.at(position));
    basis[position] = entering;
  }
}

TEST(SparseLu, SolvesStayExactThroughUpdates) {
  for (std::uint32_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    exercise(seed, 1 + static_cast<Index>(seed), 0.5 + seed % 4);
  }
  exercise(1, 700, 1.5);   // Patterns that span several blocks of the bit set.
  exercise(2, 150, 150.);  // The blocked dense elimination.
}

TEST(SparseLu, ReplacesDependentColumnsByUnitColumns) {
  for (const double per_column : {2.0, 120.0}) {
    Random random(3);
    SparseMatrix a = random_matrix(random, 120, 117, per_column);
    for (const Index copied : {5, 50, 50}) {
      const PackedVector column = column_of(a, copied);
      for (Index k = 0; k < column.count; ++k) {
        a.index.push_back(column.index[k]);
        a.value.push_back(-2 * column.value[k]);
      }
      a.start.push_back(static_cast<Index>(a.index.size()));
      ++a.cols;
    }
    std::vector<Index> basis(120);
    std::iota(basis.begin(), basis.end(), 0);
    SparseLu lu(a);
    factor(lu, basis);
    EXPECT_EQ(std::count_if(basis.begin(), basis.end(), [](Index v) { return v >= 120; }), 3);
    PackedVector rhs;
    for (Index i = 0; i < 120; ++i) rhs.push(i, random.fraction());
    PackedVector x;
    SolveHistory history;
    lu.ftran(rhs, x, history);
    EXPECT_LT(residual(a, basis, x, rhs, false), 1e-10);
  }
}

TEST(SparseLu, StopsWhenAskedAndLeavesTheBasis) {
  Random random(4);
  const SparseMatrix a = random_matrix(random, 150, 150, 150);
  std::vector<Index> basis(150);
  std::iota(basis.rbegin(), basis.rend(), 0);
  const std::vector<Index> before = basis;
  const Monitor expired(Limits{.time_limit = 0});
  TaskPool pool(1, expired);
  SparseLu lu(a);
  EXPECT_THROW(lu.factor(basis, pool), Halt);
  EXPECT_FALSE(lu.is_usable());
  EXPECT_EQ(basis, before);
}

}  // namespace
}  // namespace infimum::linalg
