// The lasso and the elastic net: with r = Ax + intercept - b, minimise
//   ½ Σ sample_weights[i] r[i]² + lambda Σ weights[j] (l1_ratio |x[j]| + ½ (1 - l1_ratio) x[j]²),
// with no division by the number of rows. Coefficients are always in the units of A as given.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "infimum/control.hpp"
#include "infimum/l1_options.hpp"
#include "infimum/matrix.hpp"
#include "infimum/status.hpp"

namespace infimum {

/// The status is optimal exactly when `gap` is within the tolerance.
struct LassoResult {
  Status status = Status::numerical_trouble;
  double lambda = 0;
  double objective = 0;
  std::vector<double> x;  ///< After a limit, the last point.
  double intercept = 0;
  /// The duality gap over the objective, on the matrix as given.
  double gap = std::numeric_limits<double>::infinity();
  std::int64_t iterations = 0;  ///< Working sets, refinements or gradient steps.
  double seconds = 0;
  /// Unpenalised or standardised columns that get 0 as they depend on the unpenalised ones, not
  /// exactly but to within the rounding of their entries.
  Index dependent_columns = 0;
  LassoMethod method = LassoMethod::working_set;  ///< The last one used.
  /// The one asked for, or a larger one for an operator in single precision.
  double tolerance = 0;
};

// All throw InputError for shapes that disagree, a number that is not finite, a negative lambda or
// weight, or an option out of range.

[[nodiscard]] LassoResult lasso(const Matrix& a, std::span<const double> b, double lambda,
                                const LassoOptions& options = {}, const Control& control = {});

/// Solves for each lambda in turn, starting from the last answer; decreasing order is quickest.
/// After a limit the list ends with the result that was cut short.
[[nodiscard]] std::vector<LassoResult> lasso_path(const Matrix& a, std::span<const double> b,
                                                  std::span<const double> lambdas,
                                                  const LassoOptions& options = {},
                                                  const Control& control = {});

/// The same for `count` lambdas in geometric steps, from the least at which every penalised
/// coefficient is zero down to options.path_ratio times that. It needs l1_ratio > 0.
[[nodiscard]] std::vector<LassoResult> lasso_path(const Matrix& a, std::span<const double> b,
                                                  Index count, const LassoOptions& options = {},
                                                  const Control& control = {});

}  // namespace infimum
