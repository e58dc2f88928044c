#include "lp/simplex/row_kernels.hpp"

#include "linalg/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lp/simplex/row_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::lp::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Wider vectors would lower the clock of the scalar code around these short passes.
using Doubles = hn::CappedTag<double, 4>;

Index screen(const double* row, const double* reduced, const Move* moves, Index count, double side,
             double longest, double least_rate, Index* listed) {
  const Doubles d;
  const hn::Rebind<std::int32_t, Doubles> ints;
  const hn::Rebind<std::int8_t, Doubles> bytes;
  const auto lanes = static_cast<Index>(hn::Lanes(d));
  const auto least = hn::Set(d, least_rate);
  const auto either = hn::Set(d, sign_of(Move::either));
  Index found = 0;
  for (Index j = 0; j < count; j += lanes) {
    const auto* move_bytes = reinterpret_cast<const std::int8_t*>(moves + j);
    const auto move = hn::PromoteTo(d, hn::PromoteTo(ints, hn::LoadU(bytes, move_bytes)));
    const auto entry = hn::LoadU(d, row + j);
    const auto rate = hn::Mul(hn::Mul(entry, move), hn::Set(d, side));
    const auto slack = hn::Mul(move, hn::LoadU(d, reduced + j));
    const auto near =
        hn::And(hn::Gt(rate, least), hn::Lt(slack, hn::Mul(rate, hn::Set(d, longest))));
    const auto hit = hn::Or(near, hn::And(hn::Eq(move, either), hn::Gt(hn::Abs(entry), least)));
    if (hn::AllFalse(d, hit)) continue;
    std::uint8_t bits[8] = {};
    hn::StoreMaskBits(d, hit, bits);
    for (Index lane = 0; lane < lanes; ++lane) {
      listed[found] = j + lane;
      found += (bits[0] >> lane) & 1;
    }
  }
  return found;
}

void apply_and_clear(double* row, double* reduced, Index count, double step) {
  const Doubles d;
  const auto lanes = static_cast<Index>(hn::Lanes(d));
  for (Index j = 0; j < count; j += lanes) {
    const auto change = hn::Mul(hn::Set(d, step), hn::LoadU(d, row + j));
    hn::StoreU(hn::Sub(hn::LoadU(d, reduced + j), change), d, reduced + j);
    hn::StoreU(hn::Zero(d), d, row + j);
  }
}

}  // namespace infimum::lp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::lp {

Index screen_row(const double* row, const double* reduced, const Move* moves, Index count,
                 double side, double longest, double least_rate, Index* listed) {
  static const auto kernel = INFIMUM_SIMD_FUNCTION(linalg::best_simd_level(), screen);
  return kernel(row, reduced, moves, count, side, longest, least_rate, listed);
}

void apply_and_clear_row(double* row, double* reduced, Index count, double step) {
  static const auto kernel = INFIMUM_SIMD_FUNCTION(linalg::best_simd_level(), apply_and_clear);
  kernel(row, reduced, count, step);
}

}  // namespace infimum::lp
#endif
