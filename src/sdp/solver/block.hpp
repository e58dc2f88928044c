// One block's part of an iteration. With the names of cone.hpp, the direction of x is
//
//   f = L⁻¹(By − c − Tr(A (sym(WΠY) − tW + C))),   dx = L⁻ᵀ(f + P dy),
//
// where LLᵀ is the Schur complement and P = L⁻¹B. The sums over blocks are the caller's.
#pragma once

#include <string>
#include <vector>

#include "sdp/solver/cone.hpp"
#include "sdp/solver/q_factor.hpp"
#include "sdp/solver/schur_system.hpp"
#include "sdp/solver/termination.hpp"

namespace infimum::sdp {

/// The squared ratio of the largest to the least entry of a factor's diagonal.
[[nodiscard]] Real condition_of(const View& diagonal);

/// All ranks of its group make the same calls. Only the leader has cones, and of a point the others
/// need only a place for x.
class Block {
 public:
  /// Keeps references to the last four. `p` is where this rank's rows of P go.
  Block(Index number, const SdpShape& shape, const BlockGroup& group, const SampledBlock& data,
        BlockPoint& point, BigMatrix& p, Algebra& algebra);

  // In the order of an iteration. Each sets some of `part`, `strips` and `largest`.

  /// part: c·x. strips: Bᵀx. largest: of Π, and of c − By − Tr(AY).
  void evaluate(const View& y);
  /// Factors X and Y, and forms the Schur complement. part: Tr(XY). Throws Breakdown.
  void form_schur();
  /// Throws Breakdown.
  void factor_schur();
  /// largest: of μI − XY.
  void measure_centring(const Real& mu);
  /// strips: Pᵀf.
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
  std::vector<BigMatrix> strips;  ///< Terms of a column as long as y.
  std::array<Real, 2> largest;

 private:
  /// An idle thread may take one of the two.
  void each_cone(const std::function<void(Cone&)>& work);
  /// Sets `part`.
  void sum_figures();
  [[noreturn]] void break_down(std::string_view matrix) const;

  Index number_;
  int parities_;
  const SampledBlock& data_;
  BigMatrix& x_;
  Algebra& algebra_;
  std::vector<Cone> cones_;
  BigMatrix slack_;  ///< c − By.
  SchurSystem system_;
  Real schur_condition_;
  BigMatrix dx_;
};

}  // namespace infimum::sdp
