// One block's part of an iteration. With the residuals Π = Σ xA − X and δ = c − By − Tr(AY), and
// for a target R, the direction is
//
//   Z = sym(X⁻¹(ΠY − R)),  f = L⁻¹(−δ − Tr(AZ)),  dx = L⁻ᵀ(f + P dy),
//   dX = Π + Σ dx A,       dY = sym(X⁻¹(R − dX Y)),
//
// where LLᵀ is the Schur complement and P = L⁻¹B. The sums over blocks are the caller's.
#pragma once

#include <string>
#include <vector>

#include "sdp/solver/cone_side.hpp"
#include "sdp/solver/constraints.hpp"
#include "sdp/solver/termination.hpp"

namespace infimum::sdp {

/// A Cholesky factorisation that failed.
struct Breakdown {
  std::string message;
};

/// The squared ratio of a factor's largest to its least diagonal entry.
[[nodiscard]] Real condition_of(const View& factor);

class Block {
 public:
  /// Keeps references to all of these. `p` is where P goes.
  Block(Index number, const SdpShape& shape, const SampledBlock& data, BlockPoint& point,
        BigMatrix& p, Algebra& algebra);

  // In the order of an iteration. Each sets `part`, `largest` or both.

  /// part: c·x, then Bᵀx. largest: of Π, and of δ.
  void evaluate(const View& y);
  /// Factors X and Y, and forms the Schur complement. part: Tr(XY). Throws Breakdown.
  void form_schur();
  /// Throws Breakdown.
  void factor_schur();
  /// largest: of μI − XY.
  void measure_centring(const Real& mu);
  /// For R = target × I − XY, less dX dY in the corrector. part: Pᵀf.
  void begin_direction(const Real& target);
  void finish_direction(const Real& target, const View& dy);
  /// part: Tr((X + dX)(Y + dY)).
  void prepare_corrector();
  /// largest: minus the least upper bounds on the eigenvalues that limit the two steps.
  void bracket_eigenvalues();
  /// largest: minus those eigenvalues, as far as they may lie below `bounds`.
  void find_eigenvalues(const Steps& bounds);
  void advance(const Steps& steps);
  void retreat();

  [[nodiscard]] Index number() const { return number_; }
  [[nodiscard]] Labelled worst_condition() const;

  BigMatrix part;
  std::array<Real, 2> largest;

 private:
  struct Cone {
    Constraints constraints;
    ConeSide primal;
    ConeSide dual;
    BigMatrix pairing = {};     ///< Of Y.
    BigMatrix residual = {};    ///< Π.
    BigMatrix residual_y = {};  ///< ΠY.
    BigMatrix product = {};     ///< XY, and in the corrector XY + dX dY.
  };

  /// sym(X⁻¹(sum − R)), in place.
  void solve_for_target(const Cone& cone, const View& sum, const Real& target);
  [[noreturn]] void break_down(std::string_view matrix) const;

  Index number_;
  const SampledBlock& data_;
  BigMatrix& x_;
  BigMatrix& p_;
  Algebra& algebra_;
  std::vector<Cone> cones_;
  BigMatrix dual_residual_;
  BigMatrix schur_;
  BigMatrix dx_;
};

}  // namespace infimum::sdp
