#pragma once

#include <memory>
#include <optional>

#include "infimum/basis_pursuit.hpp"
#include "l1/design/mapped_design.hpp"
#include "l1/pursuit/pursuit_check.hpp"

namespace infimum::l1 {

/// The matrix of basis pursuit. For Ax = b, rows of very different sizes are scaled to one size.
class PursuitMatrix {
 public:
  /// Each `row_width` neighbouring rows get one scale: an imaginary part may be mere rounding.
  PursuitMatrix(std::unique_ptr<GivenDesign> given, Index row_width, bool may_scale_rows);

  [[nodiscard]] const GivenDesign& given() const { return *given_; }
  /// True if that takes a few seconds at most.
  [[nodiscard]] bool can_factor_in_double_double() const;
  /// Null unless the given matrix is sparse.
  [[nodiscard]] const SparseMatrix* sparse() const;
  [[nodiscard]] In given_norms() const { return given_norms_; }
  [[nodiscard]] const MappedDesign& scaled() const { return *scaled_; }
  /// Estimates, if the rows were scaled.
  [[nodiscard]] In norms() const { return norms_; }
  /// The root mean square of the scaled rows' norms.
  [[nodiscard]] double row_norm() const { return row_norm_; }

 private:
  std::unique_ptr<GivenDesign> given_;
  Vector given_norms_;
  std::unique_ptr<MappedDesign> scaled_;
  Vector norms_;
  double row_norm_;
};

/// One right-hand side. The engines work on the scaled problem, and offer their answers here.
class PursuitProblem {
 public:
  PursuitProblem(L1Context& context, const PursuitMatrix& matrix, In b, const GroupNorm& penalty,
                 const PursuitOptions& options, PursuitResult& result);

  /// Each checks an answer, and makes it the result if it passes.
  [[nodiscard]] bool offer_optimum(Vector x, In y);
  /// Refines `residual` to that of least squares, by conjugate gradients.
  [[nodiscard]] bool offer_infeasible(Vector residual);
  /// The same with a dual point or a ray of the rows as given.
  [[nodiscard]] bool offer_given_optimum(Vector x, Vector y);
  [[nodiscard]] bool offer_given_ray(In ray);
  /// For an x whose residual is negligible, but lowers the objective to below the bound from such a
  /// y.
  [[nodiscard]] bool offer_below_bound(Vector x, In y);
  /// The point to report if the solve stops short, and to go on from. At first it is the start.
  void keep(In x);
  [[nodiscard]] Vector point() const { return times(1 / unit_, result_.x); }

  [[nodiscard]] In given_b() const { return given_b_; }
  /// False if Ax = b is to hold, or nearly so.
  [[nodiscard]] bool has_sigma() const {
    return given_sigma_ > accuracy.least_sigma * norm(given_b_);
  }
  [[nodiscard]] double unit() const { return unit_; }
  /// x without the entries that are mere rounding.
  [[nodiscard]] Vector pruned(Vector x) const;
  /// True if a residual of this norm is as good as zero.
  [[nodiscard]] bool is_negligible(double residual_norm) const;
  /// The lambda at which ‖least_squares + lambda × image‖ is sigma, for orthogonal vectors; or 0.
  [[nodiscard]] double lambda_at_sigma(In least_squares, In image) const;

  L1Context& context;
  const PursuitMatrix& matrix;
  const Design& a;
  const GroupNorm& penalty;
  const PursuitOptions& options;
  const Accuracy accuracy;
  const double tolerance;
  Vector b;
  double sigma;  ///< A little inside the caller's, so that rounding cannot break that.

 private:
  [[nodiscard]] PursuitClaim claim() const;
  /// Those that least squares may use in a proof of infeasibility.
  [[nodiscard]] std::vector<Index> usable_columns() const;
  bool accept_ray(In ray, const PursuitEvidence& evidence);

  double unit_;  ///< The caller's b, sigma and x are ours times this.
  Vector given_b_;
  double given_sigma_;
  std::optional<Vector> least_squares_;  ///< Its residual, once known to every digit.
  PursuitResult& result_;
};

}  // namespace infimum::l1
