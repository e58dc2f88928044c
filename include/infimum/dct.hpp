#pragma once

#include <memory>
#include <vector>

#include "infimum/matrix.hpp"

namespace infimum {

/// The operator that takes the orthonormal DCT-II coefficients of a signal of `length` samples to
/// the samples at the distinct positions `kept`. Its rows are orthonormal, and a product takes
/// O(length × log length). With every position kept, apply() is the inverse transform.
/// Throws InputError for a position that is repeated or out of range.
[[nodiscard]] std::shared_ptr<const LinearOperator> subsampled_dct(Index length,
                                                                   std::vector<Index> kept);

}  // namespace infimum
