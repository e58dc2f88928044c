// Sparse recovery with complex numbers, and of several signals that share one support.
//
// The unknown X has a row for each column of A, and a column for each column of B. In place of
// ‖x‖₁, the penalty is the weighted sum of the Euclidean norms of X's rows, and a residual's norm
// is that of all its entries together. Results and starts hold X, and the dual point Y, row by row.
// A complex entry is its real part followed by its imaginary part, as std::complex lays it out.
#pragma once

#include <complex>
#include <optional>

#include "infimum/basis_pursuit.hpp"
#include "infimum/lasso.hpp"

namespace infimum {

/// A complex matrix that is known only by its products. They are called from the solving thread.
class ComplexOperator {
 public:
  using Number = std::complex<double>;
  virtual ~ComplexOperator() = default;

  [[nodiscard]] virtual Index rows() const = 0;
  [[nodiscard]] virtual Index cols() const = 0;
  /// y = A x.
  virtual void apply(std::span<const Number> x, std::span<Number> y) const = 0;
  /// x = Aᴴ y, with the conjugate transpose.
  virtual void apply_adjoint(std::span<const Number> y, std::span<Number> x) const = 0;
};

struct ComplexMatrix {
  Matrix real;
  Matrix imaginary;
};

using SignalMatrix = std::variant<Matrix, ComplexMatrix, std::shared_ptr<const ComplexOperator>>;

struct SignalProblem {
  SignalMatrix a;
  DenseArray b;  ///< One column for each signal.
  std::optional<DenseArray> imaginary_b;
  /// Keeps X real even if A or B is complex. The option `nonnegative` does so too.
  bool is_real = false;

  /// Of A.
  [[nodiscard]] Index rows() const;
  [[nodiscard]] Index cols() const;
  /// Whether Y is complex.
  [[nodiscard]] bool has_complex_data() const { return a.index() != 0 || imaginary_b; }
  [[nodiscard]] bool has_complex_x(bool is_nonnegative) const {
    return has_complex_data() && !is_real && !is_nonnegative;
  }
};

struct SignalLassoResult : LassoResult {
  /// One for each signal, laid out as a row of B is, if the options ask for an intercept.
  std::vector<double> intercepts;
};

// These throw InputError as basis_pursuit and lasso_path do. The lasso takes no l1_ratio,
// sample weights or standardisation here.

[[nodiscard]] PursuitResult signal_basis_pursuit(const SignalProblem& problem,
                                                 const PursuitOptions& options = {},
                                                 const Control& control = {});

[[nodiscard]] std::vector<SignalLassoResult> signal_lasso_path(const SignalProblem& problem,
                                                               std::span<const double> lambdas,
                                                               const LassoOptions& options = {},
                                                               const Control& control = {});
[[nodiscard]] std::vector<SignalLassoResult> signal_lasso_path(const SignalProblem& problem,
                                                               Index count,
                                                               const LassoOptions& options = {},
                                                               const Control& control = {});

}  // namespace infimum
