// The rules, one to a file in rules/.
#pragma once

#include "lp/presolve/problem.hpp"

namespace infimum::lp::presolve {

/// A line with more entries than this is too long to pass over for every small change.
inline constexpr Index kLongLine = 32;

// Rules for one row or column. Each returns true if it applied.

bool drop_empty_row(Problem& problem, Index i);
bool fix_forcing_row(Problem& problem, Index i);
bool drop_redundant_row(Problem& problem, Index i);
bool fix_singleton_equality(Problem& problem, Index i);
bool bound_singleton_inequality(Problem& problem, Index i);
bool substitute_doubleton(Problem& problem, Index i);

bool remove_fixed_column(Problem& problem, Index j);
bool fix_empty_column(Problem& problem, Index j);
bool fix_unblocked_column(Problem& problem, Index j);
bool drop_unused_column(Problem& problem, Index j);
bool substitute_free_singleton(Problem& problem, Index j);
bool tighten_blocking_row(Problem& problem, Index j);
bool aggregate_column(Problem& problem, Index j);
bool absorb_slack_column(Problem& problem, Index j);

// Rules that look at the whole model. They start from pruned worklists.

void apply_dual_bounds(Problem& problem);
void merge_parallel_rows(Problem& problem);
void merge_parallel_columns(Problem& problem);
void drop_implied_rows(Problem& problem);
void drop_dominated_rows(Problem& problem);
void drop_dependent_equalities(Problem& problem);
void sparsify_rows(Problem& problem);

}  // namespace infimum::lp::presolve
