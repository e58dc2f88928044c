#pragma once

#include "sdp/numbers.hpp"

namespace infimum::sdp {

struct Tangent {
  Real value;
  Real slope;
};

/// Newton's method from x, to `bits` bits, for a function that is negative from `low` ≥ 0 up to
/// its root, and then positive up to `high`.
template <class Function>
Real increasing_root(Function function, Real x, Real low, Real high, int bits) {
  const int most_steps = 1000 + bits;
  for (int step = 0; step < most_steps; ++step) {
    const Tangent tangent = function(x);
    (tangent.value > 0.0 ? high : low) = x;
    Real next = x - tangent.value / tangent.slope;
    if (abs(next - x) <= ldexp(x, -bits / 2)) return next;
    if (!(next > low && next < high)) next = low == 0.0 ? high / 16 : (low + high) / 2;
    x = std::move(next);
  }
  return x;
}

}  // namespace infimum::sdp
