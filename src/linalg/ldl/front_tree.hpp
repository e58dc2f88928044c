// The structure of a supernodal factor: columns with nearly the same pattern share a dense front
// (Duff and Reid, 1983; Ashcraft and Grimes, 1989).
#pragma once

#include <cstddef>

#include "base/monitor.hpp"
#include "linalg/ldl/elimination.hpp"

namespace infimum::linalg {

struct Front {
  Index first = 0;  ///< Its pivots are consecutive from here on.
  Index pivots = 0;
  Index below = 0;  ///< Rows under the pivots, and so the order of its update.
  Index parent = -1;
  std::size_t rows = 0;   ///< Where its part of FrontTree::rows and FrontTree::places starts.
  std::size_t panel = 0;  ///< Where its columns start in the factor.

  [[nodiscard]] Index height() const { return pivots + below; }
  [[nodiscard]] std::size_t update_size() const { return static_cast<std::size_t>(below) * below; }
  [[nodiscard]] double flops() const {
    const double k = pivots;
    return k * (k * k / 3 + k * below + 1.0 * below * below);
  }
};

struct FrontTree {
  std::vector<Index> order;   ///< The node of each pivot.
  std::vector<Front> fronts;  ///< In postorder.
  std::vector<Index> rows;    ///< The pivots that each front updates, in increasing order.
  std::vector<Index> places;  ///< The rows of the parent's front that hold those.
  std::size_t entries = 0;    ///< Of all panels.
};

/// Throws Halt when the monitor expires.
[[nodiscard]] FrontTree build_fronts(const Graph& graph, const Elimination& steps,
                                     const Monitor& monitor);

}  // namespace infimum::linalg
