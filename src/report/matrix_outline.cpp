#include "report/matrix_outline.hpp"

#include <cmath>

#include "report/summary.hpp"

namespace infimum {

MatrixOutline::MatrixOutline(const Matrix& a)
    : rows(rows_of(a)), cols(cols_of(a)), entries(std::int64_t{rows} * cols) {
  const auto* sparse = std::get_if<std::shared_ptr<const SparseMatrix>>(&a);
  if (sparse != nullptr) entries = (*sparse)->nonzeros();
  kind = sparse != nullptr ? counted(entries, "nonzero") : a.index() == 0 ? "dense" : "an operator";
}

MatrixOutline::MatrixOutline(const SignalProblem& problem, bool is_nonnegative)
    : rows(problem.rows()),
      cols(problem.cols()),
      entries(std::int64_t{rows} * cols),
      kind("an operator") {
  if (const auto* a = std::get_if<Matrix>(&problem.a)) *this = *a;
  if (const auto* a = std::get_if<ComplexMatrix>(&problem.a)) *this = a->real;
  if (problem.a.index() != 0) kind += ", complex";
  signals = problem.b.cols;
  width = signals * (problem.has_complex_x(is_nonnegative) ? 2 : 1);
}

std::vector<double> MatrixOutline::sizes_of(std::span<const double> x) const {
  if (width == 1) return {x.begin(), x.end()};
  std::vector<double> sizes(x.size() / width);
  for (std::size_t k = 0; k < x.size(); ++k) sizes[k / width] = std::hypot(sizes[k / width], x[k]);
  return sizes;
}

std::vector<LassoResult> MatrixOutline::sizes_of(const std::vector<SignalLassoResult>& path) const {
  std::vector<LassoResult> sizes(path.begin(), path.end());
  for (LassoResult& result : sizes) result.x = sizes_of(result.x);
  return sizes;
}

}  // namespace infimum
