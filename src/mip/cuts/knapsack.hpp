// Cuts for the mixed knapsack set Σ weight × y <= capacity, with each y from 0 to its range.
#pragma once

#include <optional>
#include <vector>

#include "infimum/linear_program.hpp"

namespace infimum::mip {

struct KnapsackItem {
  double weight;
  double value;  ///< At the point to cut off.
  double range;
  /// y is the distance of this side from its bound. For an integer, flip() takes the other side.
  Index side;
  bool has_variable_bound = false;
};

struct Knapsack {
  std::vector<KnapsackItem> integers;
  std::vector<KnapsackItem> continuous;  ///< All with negative weights.
  double capacity = 0;

  /// Replaces an integer y with its range less y.
  void flip(KnapsackItem& item);
  /// The point's distance from the half-space, as far as the items that can move decide it.
  [[nodiscard]] double efficacy() const;
};

// Each returns a valid inequality in the same form, if it finds one that the point breaks.

/// Complemented mixed-integer rounding (Marchand and Wolsey, 2001).
[[nodiscard]] std::optional<Knapsack> rounding_cut(Knapsack base);
/// A lifted cover. For binaries alone that is Letchford and Souli's (2019). With continuous items
/// it is Marchand and Wolsey's (1999), which after variable bounds is a lifted flow cover.
[[nodiscard]] std::optional<Knapsack> cover_cut(Knapsack base);

}  // namespace infimum::mip
