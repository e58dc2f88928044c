// One block's part of the equations S dx − B dy = g and Bᵀdx = π. With S = LLᵀ and P = L⁻¹B,
//
//   f = L⁻¹g,  dy = Q⁻¹(π − Σ Pᵀf),  dx = L⁻ᵀ(f + P dy).
#pragma once

#include "bigfloat/dense/tiled_triangle.hpp"
#include "sdp/solver/block_group.hpp"

namespace infimum::sdp {

using bigfloat::TiledTriangle;

/// All ranks of the group make the same calls.
class SchurSystem {
 public:
  /// `b` is this rank's rows of B, and `p` is where those of P go. Both must outlive it.
  SchurSystem(const SdpShape& shape, const BlockGroup& group, const View& b, BigMatrix& p,
              Algebra& algebra)
      : shape_(shape), group_(group), b_(b), p_(p), algebra_(algebra) {}

  [[nodiscard]] const BlockGroup& group() const { return group_; }

  /// Sets S to zero.
  void clear();
  /// S gains Tr(Aₐ X⁻¹ A_b Y), from the leader's pairings u of X⁻¹ and t of Y for one parity.
  void add_cone(BigMatrix u, BigMatrix t);
  /// False unless S is positive definite.
  [[nodiscard]] bool factor();
  void solve_for_p();

  /// Turns the leader's g into f, on all ranks, and returns this rank's terms of Pᵀf.
  [[nodiscard]] std::vector<BigMatrix> begin_solve(const View& g) const;
  /// Turns f into dx.
  void finish_solve(const View& f, const View& dy) const;

  TiledTriangle schur;  ///< S, and then L.

 private:
  void solve_panels(std::span<const View> panels) const;

  SdpShape shape_;
  BlockGroup group_;
  View b_;
  BigMatrix& p_;
  Algebra& algebra_;
};

}  // namespace infimum::sdp
