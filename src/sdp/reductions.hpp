// Sums and maxima over the blocks of all ranks, whose bits do not depend on who holds which.
#pragma once

#include <span>
#include <string>

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// The sum of columns of `size` entries. Each term is cut 64 bits below the last bit of the
/// largest, and the integers are added exactly.
[[nodiscard]] BigMatrix sum_over_ranks(std::span<const View> parts, Index size, int precision,
                                       const Cluster& cluster);

/// The greatest number, or 0 if that is more; among equals, the one with the first label.
[[nodiscard]] Labelled greatest_over_ranks(std::span<const Labelled> own, int precision,
                                           const Cluster& cluster);

}  // namespace infimum::sdp
