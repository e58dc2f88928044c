// Conflict analysis (Achterberg, 2007). It finds a few bound changes that suffice for a failure,
// and goes back along their reasons to the first unique implication point. The result is the clause
// that one of them must not hold.
#pragma once

#include <optional>

#include "mip/domain/domain.hpp"

namespace infimum::mip {

// Both return nothing where the clause would be too long to pay.

/// For a domain that propagation has found infeasible.
[[nodiscard]] std::optional<Clause> analyse_conflict(const Domain& domain);
/// For a row that the domain's bounds break.
[[nodiscard]] std::optional<Clause> analyse_conflict(const Domain& domain, const Proof& proof);

}  // namespace infimum::mip
