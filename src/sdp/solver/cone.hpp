// One parity of a block: its parts of X and Y, and their directions. With W = X⁻¹, the residual
// Π = Σ xA − X and a target t,
//
//   dX = Π + Σ dx A,   dY = tW − Y − sym(W dX Y) − C,
//
// where C is zero in the predictor, and the predictor's sym(W dX dY) in the corrector.
#pragma once

#include "bigfloat/dense/least_eigenvalue.hpp"
#include "sdp/solver/constraints.hpp"

namespace infimum::sdp {

/// L⁻¹, for the Cholesky factor L; or nothing, unless the matrix is positive definite.
[[nodiscard]] std::optional<BigMatrix> inverse_factor_of(BigMatrix matrix, Algebra& algebra);

/// Moves `value` along, and leaves its old entries in `direction`, so that a swap undoes the step.
void take_step(BigMatrix& value, BigMatrix& direction, const Real& length);

/// X or Y.
struct ConeSide {
  BigMatrix& value;
  BigMatrix inverse_factor = {};
  BigMatrix direction = {};
  /// The upper triangle of L⁻¹ direction L⁻ᵀ, whose least eigenvalue limits the step.
  BigMatrix scaled = {};
  bigfloat::Bracket eigenvalue = {};

  /// False unless the value is positive definite.
  [[nodiscard]] bool factorise(Algebra& algebra);
  void bracket_eigenvalue(Algebra& algebra);
  /// As take_step.
  void advance(const Real& length);
};

/// Its functions are in the order of an iteration. Cones share nothing, so they run side by side.
class Cone {
 public:
  Cone(const SdpShape& shape, const View& basis, BigMatrix& x, BigMatrix& y, Algebra& algebra)
      : primal{x},
        dual{y},
        rows_(shape.rows()),
        constraints_(shape, basis, algebra),
        algebra_(algebra) {}

  /// figure: max |Π|.
  void evaluate(const View& x);
  /// column −= Tr(AY).
  void subtract_dual_traces(const View& column) const;
  /// Once both sides have factors. figure: Tr(XY).
  void begin_step();
  /// max |μI − XY|.
  [[nodiscard]] Real centring_error(const Real& mu);
  /// column −= Tr(A (sym(WΠY) − tW + C)).
  void subtract_direction_traces(const View& column, const Real& target) const;
  void find_direction(const View& dx, const Real& target);
  /// Sets C. figure: Tr((X + dX)(Y + dY)).
  void prepare_corrector();

  ConeSide primal;
  ConeSide dual;
  /// Of W and of Y, for the Schur complement to take after begin_step().
  BigMatrix inverse_pairing;
  BigMatrix dual_pairing;
  Real figure;

 private:
  [[nodiscard]] BigMatrix symmetric_product(const View& a, const View& b) const;

  Index rows_;
  Constraints constraints_;
  Algebra& algebra_;
  BigMatrix residual_;        ///< Π.
  BigMatrix inverse_;         ///< W.
  BigMatrix product_;         ///< XY, and then W dX.
  BigMatrix correction_;      ///< C, or empty.
  BigMatrix traces_;          ///< −Tr(A (sym(WΠY) + C)).
  BigMatrix inverse_traces_;  ///< −Tr(AW).
};

}  // namespace infimum::sdp
