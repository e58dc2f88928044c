#include "l1/validation/test_error.hpp"

#include <algorithm>
#include <numeric>

namespace infimum::l1 {
namespace {

/// Ax for each fit at the `rows`, one fit after another.
using Predictions = std::vector<double>;

Predictions predict(const DenseArray& a, std::span<const Index> rows,
                    std::span<const LassoResult> fits) {
  Predictions products(fits.size() * rows.size());
  std::vector<double> column(rows.size());
  for (Index j = 0; j < a.cols; ++j) {
    if (std::ranges::all_of(fits, [j](const LassoResult& fit) { return fit.x[j] == 0; })) continue;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const std::int64_t i = rows[k];
      a.read(a.layout == Layout::by_rows ? i * a.cols + j : std::int64_t{j} * a.rows + i,
             {&column[k], 1});
    }
    for (std::size_t f = 0; f < fits.size(); ++f) {
      const double factor = fits[f].x[j];
      double* product = &products[f * rows.size()];
      for (std::size_t k = 0; factor != 0 && k < rows.size(); ++k) product[k] += factor * column[k];
    }
  }
  return products;
}

void multiply(const SparseMatrix& a, std::span<const double> x, std::span<double> product) {
  std::ranges::fill(product, 0);
  for (Index j = 0; j < a.cols; ++j) {
    if (x[j] == 0) continue;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) product[a.index[k]] += a.value[k] * x[j];
  }
}

void multiply(const LinearOperator& a, std::span<const double> x, std::span<double> product) {
  a.apply(x, product);
}

template <class Shared>
Predictions predict(const std::shared_ptr<const Shared>& a, std::span<const Index> rows,
                    std::span<const LassoResult> fits) {
  Predictions products;
  std::vector<double> whole(rows_of(a));
  for (const LassoResult& fit : fits) {
    multiply(*a, fit.x, whole);
    for (const Index i : rows) products.push_back(whole[i]);
  }
  return products;
}

}  // namespace

std::vector<double> test_errors(const Matrix& a, std::span<const double> b,
                                std::span<const double> weights,
                                std::span<const LassoResult> fits) {
  std::vector<Index> rows;
  for (Index i = 0; i < std::ssize(weights); ++i) {
    if (weights[i] > 0) rows.push_back(i);
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  // Fits in a batch share their reads of A, and the batch bounds the memory.
  constexpr std::size_t kBatch = 32;
  std::vector<double> errors;
  while (errors.size() < fits.size()) {
    const auto batch = fits.subspan(errors.size(), std::min(kBatch, fits.size() - errors.size()));
    const Predictions products =
        std::visit([&](const auto& matrix) { return predict(matrix, rows, batch); }, a);
    for (std::size_t f = 0; f < batch.size(); ++f) {
      double sum = 0;
      for (std::size_t k = 0; k < rows.size(); ++k) {
        const double residual = products[f * rows.size() + k] + batch[f].intercept - b[rows[k]];
        sum += weights[rows[k]] / total * residual * residual;
      }
      errors.push_back(sum);
    }
  }
  return errors;
}

}  // namespace infimum::l1
