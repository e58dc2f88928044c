// Orders that keep the factor of a symmetric matrix sparse. Neither can be stopped at once, so run
// them on large graphs through parallel/background.hpp.
#pragma once

#include "infimum/control.hpp"
#include "linalg/ldl/elimination.hpp"

namespace infimum::linalg {

/// By SuiteSparse's approximate minimum degree.
[[nodiscard]] Elimination order_by_degree(const Graph& graph);

/// By nested dissection: METIS finds the separators, and minimum degree orders within the parts.
/// A stop request ends the dissection where it is.
[[nodiscard]] Elimination order_by_dissection(const Graph& graph, const StopToken& stop);

/// About the nanoseconds that order_by_dissection takes.
[[nodiscard]] double dissection_cost(const Graph& graph);

}  // namespace infimum::linalg
