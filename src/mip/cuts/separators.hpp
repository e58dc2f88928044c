// The separators, one to a file. Each stops once the generator's work reaches `most_work`.
#pragma once

#include "base/random.hpp"
#include "mip/cuts/cut_generator.hpp"
#include "mip/domain/relaxation.hpp"
#include "mip/presolve/conflict_graph.hpp"

namespace infimum::mip {

/// Gomory's cuts, from the tableau rows of fractional integers.
void separate_tableau_rows(CutGenerator& generator, Relaxation& relaxation, Random& random,
                           double most_work);
/// From single rows, and from sums of rows in which continuous columns between their bounds cancel.
void separate_aggregations(CutGenerator& generator, Random& random, double most_work);
/// From sums of integer rows with even coefficients and an odd side (Caprara and Fischetti, 1996).
void separate_zero_half(CutGenerator& generator, double most_work);
void separate_cliques(CutGenerator& generator, ConflictGraph& graph, double most_work);
void separate_implied_bounds(CutGenerator& generator, std::span<const VariableBound> bounds);

}  // namespace infimum::mip
