// Probing (Savelsbergh, 1994): set each binary column both ways, and see what propagation deduces.
#pragma once

#include <vector>

#include "base/monitor.hpp"
#include "mip/domain/domain.hpp"

namespace infimum::mip {

/// `decision` puts a binary column at one of its bounds, and then `consequence` holds.
struct Implication {
  Literal decision;
  Literal consequence;
};

/// x[col] = intercept + slope × x[binary].
struct Equivalence {
  Index col;
  Index binary;
  double slope;
  double intercept;
};

struct ProbingResult {
  std::vector<Implication> implications;
  std::vector<Equivalence> equivalences;
};

/// Tightens a domain at level 0, which may turn out infeasible. It goes on beyond `work` only while
/// it finds reductions.
[[nodiscard]] ProbingResult probe(Domain& domain, double work, const Monitor& monitor);

}  // namespace infimum::mip
