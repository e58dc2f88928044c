#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>

#include "infimum/lp_options.hpp"
#include "infimum/lp_solution.hpp"
#include "mip/model/incumbent.hpp"
#include "mip/model/literal.hpp"

namespace infimum::mip {

/// How far a search has come.
struct Standing {
  std::shared_ptr<const Solution> best;
  double bound = -kInfinity;  ///< No solution is better.
  std::int64_t nodes = 0;
  std::int64_t iterations = 0;
  double work = 0;  ///< In about nanoseconds.
  bool is_last = false;
};

struct Settings {
  /// `threads` is the number of workers.
  LpOptions options;
  /// Only solutions below this count, and one at `target` or below ends the search.
  double limit = kInfinity;
  double target = -kInfinity;
  double most_work = kInfinity;
  /// 0 for the user's model, 1 for a neighbourhood of it, and so on.
  int depth = 0;
  /// Presolve does not know of these, so it is left out if there are any.
  std::span<const Disjunction> disjunctions;
  // Each may be null.
  const Basis* basis = nullptr;  ///< For the first relaxation.
  const Solution* start = nullptr;
  const Solution* known = nullptr;  ///< For the debug mode.
  /// Called on the thread that began the search, often, and soon after each better solution.
  std::function<void(const Standing&)> on_news;
};

}  // namespace infimum::mip
