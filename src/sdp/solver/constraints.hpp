#pragma once

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// One parity's part of a block's matrices A(r, c, k) = ½(E_rc + E_cr) ⊗ vₖvₖᵀ, which are never
/// formed. V is I ⊗ [v₀ … v_d], and a pairing VᵀZV has a row and a column for each (r, k).
class Constraints {
 public:
  Constraints(const SdpShape& shape, const View& basis, Algebra& algebra)
      : shape_(shape), basis_(basis), algebra_(algebra) {}

  /// Σ xₐAₐ.
  [[nodiscard]] BigMatrix combination(const View& x) const;
  /// outₐ −= Tr(AₐZ), for a symmetric Z or from its pairing.
  void subtract_traces(const View& out, const View& z) const;
  void subtract_paired_traces(const View& out, const View& pairing) const;

  [[nodiscard]] BigMatrix pairing(const View& z) const;
  /// The pairing of (LLᵀ)⁻¹, from L⁻¹.
  [[nodiscard]] BigMatrix inverse_pairing(const View& inverse_factor) const;

 private:
  [[nodiscard]] Index size() const { return basis_.rows; }
  [[nodiscard]] View part(const View& z, Index r, Index c) const {
    return z.block(r * size(), c * size(), size(), size());
  }

  SdpShape shape_;
  View basis_;
  Algebra& algebra_;
};

}  // namespace infimum::sdp
