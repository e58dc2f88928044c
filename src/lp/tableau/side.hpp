#pragma once

#include <algorithm>
#include <vector>

#include "linalg/dense/dense_kernels.hpp"

namespace infimum::lp::tableau {

/// What stands along one edge of the tableau. Beside the rows are the values of the basic variables
/// and their bounds. Above the columns are the reduced costs, bounded by the signs that optimality
/// asks of them. A basis is optimal when both sides are within bounds. Each method picks a
/// violation on one side and runs a ratio test on the other, so they share the code for both.
struct Side {
  std::vector<Index> variable;
  std::vector<double> value;
  std::vector<double> lower;
  std::vector<double> upper;
  /// What a step past the bound takes from the objective's slope, for each unit of the value's
  /// rate; infinite if the bound must hold.
  std::vector<double> toll;

  [[nodiscard]] Index size() const { return static_cast<Index>(variable.size()); }
  [[nodiscard]] linalg::BoundedValues bounded() const {
    return {value, lower.data(), upper.data()};
  }

  /// Positive above the upper bound, negative below the lower bound, zero between them.
  [[nodiscard]] double excess(Index k) const {
    return value[k] - std::clamp(value[k], lower[k], upper[k]);
  }

  /// Fits the other arrays to `variable`.
  void fit() {
    for (auto* array : {&value, &lower, &upper, &toll}) array->resize(variable.size());
  }

  /// The last entry takes the place of entry k.
  void remove(Index k) {
    variable[k] = variable.back();
    variable.pop_back();
    for (auto* array : {&value, &lower, &upper, &toll}) (*array)[k] = array->back();
    fit();
  }
};

}  // namespace infimum::lp::tableau
