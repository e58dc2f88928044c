// The vectors that a caller gives beside A and b. Each function throws InputError for one that does
// not fit.
#pragma once

#include <string_view>

#include "infimum/sparse_matrix.hpp"
#include "l1/vectors.hpp"

namespace infimum::l1 {

/// `values` must have an entry for each of the `size` rows or columns of A that `lines` names.
void require_size(In values, std::string_view what, Index size, std::string_view lines);

/// One weight for each column, or ones if there are none.
[[nodiscard]] Vector checked_weights(In weights, Index cols);

/// start / unit, which may be empty.
[[nodiscard]] Vector checked_start(In start, Index cols, double unit);

void require_distinct_positions(std::span<const Index> positions, Index length);

}  // namespace infimum::l1
