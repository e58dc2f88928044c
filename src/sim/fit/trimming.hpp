// From the lasso's supports down to an exact number of weights. The lasso picks well at a smaller
// λ than the budget allows, and backward elimination then drops what the refit misses least.
#pragma once

#include <cstdint>

#include "sim/admm/row_finisher.hpp"

namespace infimum::sim {

/// The features of a row's support, each with the error, in units common to all rows, at which it
/// leaves. The first `exact_share` of them leave one by one with the rest refitted in between
/// (Hassibi and Stork, 1993); the others are ranked at once.
[[nodiscard]] SparseRow leaving_costs(const RowPlace& place, const RowFinisher& optimum,
                                      double exact_share);

/// What remains of a model.
struct Skeleton {
  std::vector<std::vector<Index>> supports;  ///< Features, for each row.
  std::vector<char> is_used;                 ///< For each row: whether an output depends on it.
  std::int64_t weights = 0;                  ///< With a bias for each used row.
};

/// Keeps the costliest entries that fit the budget. States that are constant, or that no output
/// depends on, go with all their weights. The outputs keep their biases in any case.
[[nodiscard]] Skeleton trim(const Rows& costs, Index states, std::int64_t budget);

}  // namespace infimum::sim
