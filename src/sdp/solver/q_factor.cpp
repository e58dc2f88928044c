#include "sdp/solver/q_factor.hpp"

#include <fmt/core.h>

#include "bigfloat/dense/tiled_cholesky.hpp"
#include "sdp/reductions.hpp"

namespace infimum::sdp {
namespace {

/// A pivot with fewer bits than this left of its diagonal entry is rounding error.
constexpr int kLeastPivotBits = 12;

}  // namespace

bigfloat::TiledTriangle factor_of_q(std::span<const BigMatrix> p, Index variables,
                                    std::span<double> seconds, SdpContext& context) {
  context.enter_phase("product Q");
  bigfloat::TiledTriangle q(variables, q_tile_side(variables), context.precision(),
                            context.cluster());
  if (variables == 0) return q;
  context.gram(p, q, seconds);
  context.enter_phase("factor Q");
  const auto failed = bigfloat::factor_tiles(q, context.algebra(), kLeastPivotBits);
  context.halt_together();
  if (!failed) return q;
  const std::string dependence = fmt::format(
      "dependent variables: the polynomials of y[{}] are zero, or a combination of those before it",
      *failed);
  const std::string precision =
      fmt::format("too little precision: try more than {} bits", context.precision());
  // Dependence does not come and go, so it shows at the first step.
  throw Breakdown{"Q is not positive definite. The likely cause is " +
                  (context.monitor().iterations() == 0
                       ? dependence + ". Otherwise it is " + precision
                       : precision)};
}

BigMatrix solve_with_q(const bigfloat::TiledTriangle& factor, BigMatrix residual,
                       std::span<const View> terms, SdpContext& context) {
  subtract(residual,
           sum_over_ranks(terms, residual.rows(), context.precision(), context.cluster()));
  bigfloat::solve_tiles(factor, residual, context.algebra());
  bigfloat::solve_transposed_tiles(factor, residual, context.algebra());
  context.halt_together();
  return residual;
}

}  // namespace infimum::sdp
