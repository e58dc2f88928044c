#include "lp/barrier/conjugate_gradients.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/sparse/sparse_dot.hpp"
#include "parallel/parallel_for.hpp"

namespace infimum::lp::barrier {
namespace {

/// A system that takes more calls for the basis.
constexpr std::int64_t kMostDiagonalIterations = 1000;
constexpr std::int64_t kMostBasisIterations = 5000;
/// The basic variables may be off by this many √μ in the norm of 1 / W, which is about this share
/// of their values.
constexpr double kBasicError = 0.05;
/// No residual need fall below this share of the first.
constexpr double kLeastResidualShare = 1e-9;

double largest_of(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

double dot_product(std::span<const double> a, std::span<const double> b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

ConjugateGradients::ConjugateGradients(const BarrierForm& form, TaskPool& pool)
    : form_(form),
      pool_(pool),
      weights_(form.a.cols + form.a.rows),
      roots_(weights_.size()),
      scales_(form.a.rows),
      x_(form.a.cols) {}

double ConjugateGradients::iteration_work(const SparseMatrix& a) {
  return 2.0 * a.nonzeros() + 3.0 * a.cols + 8.0 * a.rows;
}

double ConjugateGradients::work() const {
  return static_cast<double>(iterations_) * iteration_work(form_.a) + (basis_ ? basis_->work() : 0);
}

bool ConjugateGradients::prepare(std::span<const double> diagonal, Stage stage, double most_work) {
  stage_ = stage;
  work_limit_ = work() + most_work;
  const Index cols = form_.a.cols;
  for (Index v = 0; v < std::ssize(weights_); ++v) {
    weights_[v] = v < cols ? -1 / diagonal[v] : diagonal[v];
    roots_[v] = std::sqrt(weights_[v]);
  }
  if (basis_) return prepare_basis();
  const SparseMatrix& rows = form_.by_row;
  for_each_index(pool_, form_.a.rows, [&](Index i) {
    double sum = weights_[cols + i];
    for (Index k = rows.start[i]; k < rows.start[i + 1]; ++k)
      sum += rows.value[k] * rows.value[k] * weights_[rows.index[k]];
    scales_[i] = std::sqrt(sum);
  });
  return true;
}

bool ConjugateGradients::prepare_basis() {
  WeightedBasis& basis = basis_ ? *basis_ : basis_.emplace(form_.a, pool_);
  if (!basis.improve(roots_, basis.work() + work_limit_ - work())) return false;
  for (Index p = 0; p < form_.a.rows; ++p) {
    scales_[p] = roots_[basis.variables()[p]];
    weights_[basis.variables()[p]] = 0;
  }
  return true;
}

void ConjugateGradients::multiply(const Vector& y, const double* shift, Vector& rows) {
  const Index cols = form_.a.cols;
  for_each_index(pool_, cols, [&](Index j) {
    x_[j] =
        weights_[j] == 0
            ? 0
            : weights_[j] * (dot_column(form_.a, j, y.data()) - (shift != nullptr ? shift[j] : 0));
  });
  for_each_index(pool_, form_.a.rows, [&](Index i) {
    rows[i] = weights_[cols + i] * y[i] + dot_column(form_.by_row, i, x_.data());
  });
}

/// `residual` comes as the right-hand side, and `unknowns` as zeros.
template <class Operator, class IsSolved>
bool ConjugateGradients::iterate(Vector& residual, Vector& unknowns, std::int64_t most,
                                 const Operator& apply, const IsSolved& is_solved) {
  Vector direction = residual;
  Vector image(residual.size());
  double squares = dot_product(residual, residual);
  const double least = kLeastResidualShare * kLeastResidualShare * squares;
  for (; squares > least && !is_solved(); --most, ++iterations_) {
    if (most == 0 || work() > work_limit_) return false;
    apply(direction, image);
    const double length = squares / dot_product(direction, image);
    if (!(length > 0)) return false;
    for (std::size_t k = 0; k < residual.size(); ++k) {
      unknowns[k] += length * direction[k];
      residual[k] -= length * image[k];
    }
    const double before = std::exchange(squares, dot_product(residual, residual));
    for (std::size_t k = 0; k < residual.size(); ++k)
      direction[k] = residual[k] + squares / before * direction[k];
  }
  return true;
}

bool ConjugateGradients::solve_by_diagonal(const double* rhs, double* solution) {
  const Index cols = form_.a.cols;
  const Index rows = form_.a.rows;
  Vector y(rows);
  Vector residual(rows);
  Vector unknowns(rows);
  multiply(y, rhs, residual);
  for (Index i = 0; i < rows; ++i) residual[i] = (rhs[cols + i] - residual[i]) / scales_[i];
  const auto apply = [&](const Vector& direction, Vector& image) {
    std::ranges::transform(direction, scales_, y.begin(), std::divides());
    multiply(y, nullptr, image);
    std::ranges::transform(image, scales_, image.begin(), std::divides());
  };
  // The slack of an inequality takes up its row's error.
  const auto is_solved = [&] {
    for (Index i = 0; i < rows; ++i) {
      const double allowed = i < form_.slacks
                                 ? kBasicError * std::sqrt(stage_.mu) * roots_[cols + i]
                                 : stage_.primal_error;
      if (std::abs(residual[i]) * scales_[i] > allowed) return false;
    }
    return true;
  };
  if (!iterate(residual, unknowns, kMostDiagonalIterations, apply, is_solved)) return false;
  std::ranges::transform(unknowns, scales_, y.begin(), std::divides());
  multiply(y, rhs, residual);
  std::ranges::copy(y, std::ranges::copy(x_, solution).out);
  return true;
}

/// With S the roots of the basic weights and u = S Bᵀ dy, the matrix is I + S⁻¹B⁻¹ N W Nᵀ B⁻ᵀS⁻¹.
/// The basic variables come last, from the primal equations, which therefore hold exactly.
bool ConjugateGradients::solve_by_basis(const double* rhs, double* solution) {
  if (!basis_) return false;
  WeightedBasis& basis = *basis_;
  const Index cols = form_.a.cols;
  const Index rows = form_.a.rows;
  Vector y(rows);
  Vector basic(rows);
  const auto follow_y = [&] {
    basis.btran(y);
    multiply(y, rhs, basic);
    for (Index i = 0; i < rows; ++i) basic[i] = rhs[cols + i] - basic[i];
    basis.ftran(basic);
  };
  // u is measured from the dy that meets the basic columns' equations.
  const auto basic_rhs = [&](Index p) {
    return basis.variables()[p] < cols ? rhs[basis.variables()[p]] : 0;
  };
  for (Index p = 0; p < rows; ++p) y[p] = basic_rhs(p);
  follow_y();
  Vector residual(rows);
  std::ranges::transform(basic, scales_, residual.begin(), std::divides());
  Vector unknowns(rows);
  const auto apply = [&](const Vector& direction, Vector& image) {
    std::ranges::transform(direction, scales_, y.begin(), std::divides());
    basis.btran(y);
    multiply(y, nullptr, image);
    basis.ftran(image);
    for (Index p = 0; p < rows; ++p) image[p] = direction[p] + image[p] / scales_[p];
  };
  const auto is_solved = [&] { return largest_of(residual) <= kBasicError * std::sqrt(stage_.mu); };
  // A rough step still serves, and the barrier method notices if it stalls.
  if (!iterate(residual, unknowns, kMostBasisIterations, apply, is_solved) && work() > work_limit_)
    return false;
  for (Index p = 0; p < rows; ++p) y[p] = basic_rhs(p) + unknowns[p] / scales_[p];
  follow_y();
  std::ranges::copy(y, std::ranges::copy(x_, solution).out);
  for (Index p = 0; p < rows; ++p) {
    if (basis.variables()[p] < cols) solution[basis.variables()[p]] = basic[p];
  }
  return true;
}

bool ConjugateGradients::solve(const double* rhs, double* solution) {
  if (!basis_) {
    if (solve_by_diagonal(rhs, solution)) return true;
    if (!prepare_basis()) return false;
  }
  return solve_by_basis(rhs, solution);
}

}  // namespace infimum::lp::barrier
