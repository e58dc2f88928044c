// The matrix Q = PᵀP and its Cholesky factor, in tiles over all ranks, which make the same calls.
#pragma once

#include "bigfloat/dense/tiled_triangle.hpp"
#include "sdp/sdp_context.hpp"

namespace infimum::sdp {

/// A Cholesky factorisation that failed.
struct Breakdown {
  std::string message;
};

/// The longest side of Q's tiles. Wide ones suit BLAS, and narrow ones keep more ranks busy.
[[nodiscard]] constexpr Index q_tile_side(Index variables) {
  return variables < 256 ? 32 : variables < 768 ? 64 : 128;
}

/// Adds the time of each block of P to `seconds`. Throws Halt and Breakdown.
[[nodiscard]] bigfloat::TiledTriangle factor_of_q(std::span<const BigMatrix> p, Index variables,
                                                  std::span<double> seconds, SdpContext& context);

/// Q⁻¹(residual − the terms of all ranks). Throws Halt.
[[nodiscard]] BigMatrix solve_with_q(const bigfloat::TiledTriangle& factor, BigMatrix residual,
                                     std::span<const View> terms, SdpContext& context);

}  // namespace infimum::sdp
