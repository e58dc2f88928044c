#pragma once

#include "sim/admm/row_block.hpp"

namespace infimum::sim {

/// ‖β − prox(β − ∇)‖∞ for a point by places, which is zero at the optimum and nowhere else.
/// It shares no code with ADMM or the finish.
[[nodiscard]] double optimality_residual(const RowPlace& place, const SparseRow& point,
                                         double lambda);

}  // namespace infimum::sim
