// Eliminating n·z = 1. With k the first index of the largest |nₖ|, y is z without its entry k.
#pragma once

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// k, which is 0 for an empty normalization.
[[nodiscard]] Index eliminated_index(const View& normalization);

/// For rows of values at z's entries, the constant term and minus the factors of y: c and B.
/// An empty normalization stands for (1, 0, …, 0).
[[nodiscard]] SampledBlock eliminate_normalization(const View& values, const View& normalization);

[[nodiscard]] BigMatrix restore_z(const View& y, const View& normalization);

}  // namespace infimum::sdp
