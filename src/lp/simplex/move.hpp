#pragma once

#include <cstdint>

namespace infimum::lp {

/// The way in which a variable may leave its present value. `up` and `down` equal their signs.
enum class Move : std::int8_t {
  down = -1,   ///< Nonbasic at its upper bound.
  none = 0,    ///< Basic or fixed.
  up = 1,      ///< Nonbasic at its lower bound.
  either = 2,  ///< Nonbasic and free, at zero.
};

[[nodiscard]] inline double sign_of(Move move) {
  return static_cast<double>(move);
}

}  // namespace infimum::lp
