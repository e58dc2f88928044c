#pragma once

#include <cmath>
#include <memory>
#include <numbers>
#include <vector>

#include "base/random.hpp"
#include "infimum/infimum.hpp"
#include "l1/vectors.hpp"

namespace infimum::testing {

using l1::Vector;

inline double gaussian(Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.fraction()));
  return radius * std::cos(2 * std::numbers::pi * random.fraction());
}

/// A matrix by rows, with products of its own.
struct Table final : LinearOperator {
  Table(Random& random, Index rows, Index cols)
      : m(rows), n(cols), values(static_cast<std::size_t>(rows) * cols) {
    for (double& value : values) value = gaussian(random);
  }

  double& at(Index i, Index j) { return values[i * n + j]; }
  [[nodiscard]] Index rows() const override { return m; }
  [[nodiscard]] Index cols() const override { return n; }
  void apply(l1::In x, l1::Out y) const override {
    for (Index i = 0; i < m; ++i) y[i] = l1::dot(l1::In(values).subspan(i * n, n), x);
  }
  void apply_transposed(l1::In y, l1::Out x) const override {
    std::ranges::fill(x, 0);
    for (Index i = 0; i < m; ++i) l1::add(x, y[i], l1::In(values).subspan(i * n, n));
  }
  [[nodiscard]] Vector times(l1::In x) const {
    Vector y(m);
    apply(x, y);
    return y;
  }
  [[nodiscard]] Vector transposed_times(l1::In y) const {
    Vector x(n);
    apply_transposed(y, x);
    return x;
  }

  [[nodiscard]] DenseArray dense() const { return DenseArray::of(values, m, n); }
  [[nodiscard]] SparseMatrix sparse() const {
    SparseMatrix a{.rows = m, .cols = n};
    for (Index j = 0; j < n; ++j) {
      for (Index i = 0; i < m; ++i) {
        a.index.push_back(i);
        a.value.push_back(values[i * n + j]);
      }
      a.start.push_back(static_cast<Index>(a.index.size()));
    }
    return a;
  }
  /// By rows, by columns, sparse, and as an operator.
  [[nodiscard]] std::vector<Matrix> forms() const {
    return {dense(), DenseArray::of(sparse().value, m, n, Layout::by_columns),
            std::make_shared<const SparseMatrix>(sparse()),
            std::shared_ptr<const LinearOperator>(std::make_shared<Table>(*this))};
  }

  Index m;
  Index n;
  Vector values;
};

inline Vector sparse_signal(Random& random, Index size, Index nonzeros) {
  Vector x(size);
  for (Index k = 0; k < nonzeros; ++k) x[random.below(size)] = gaussian(random);
  return x;
}

inline double distance(l1::In a, l1::In b) {
  return l1::norm(l1::combined(a, -1, b));
}

}  // namespace infimum::testing
