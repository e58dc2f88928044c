#include "lp/model/conditions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "infimum/error.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::lp {

bool is_discrete(const LinearProgram& lp) {
  return has_conditions(lp) ||
         std::find(lp.integer.begin(), lp.integer.end(), true) != lp.integer.end();
}

void relax(LinearProgram& lp) {
  lp.integer.clear();
  lp.semicontinuous.clear();
  lp.ordered_sets.clear();
  lp.indicators.clear();
}

void validate_conditions(const LinearProgram& lp) {
  const auto require = [](bool holds, std::string_view what, std::size_t number,
                          std::string_view fault) {
    if (!holds) throw InputError(fmt::format("{} {} {}", what, number, fault));
  };
  const auto is_col = [&](Index j) { return j >= 0 && j < lp.cols(); };
  for (std::size_t k = 0; k < lp.semicontinuous.size(); ++k) {
    const Semicontinuous& semi = lp.semicontinuous[k];
    require(is_col(semi.col), "semi-continuous entry", k, "names no column");
    require(usable_bounds(semi.lower, semi.upper), "semi-continuous entry", k,
            "has invalid bounds");
  }
  for (std::size_t k = 0; k < lp.ordered_sets.size(); ++k) {
    std::vector<Index> cols = lp.ordered_sets[k].cols;
    std::ranges::sort(cols);
    require(lp.ordered_sets[k].type == 1 || lp.ordered_sets[k].type == 2, "ordered set", k,
            "must have the type 1 or 2");
    require(std::ranges::all_of(cols, is_col), "ordered set", k,
            "names a column that does not exist");
    require(std::ranges::adjacent_find(cols) == cols.end(), "ordered set", k, "repeats a column");
  }
  for (std::size_t k = 0; k < lp.indicators.size(); ++k) {
    const Indicator& indicator = lp.indicators[k];
    const Index j = indicator.col;
    require(is_col(j) && indicator.row >= 0 && indicator.row < lp.rows(), "indicator", k,
            "names a row or column that does not exist");
    require(usable_bounds(indicator.lower, indicator.upper), "indicator", k, "has invalid bounds");
    if (lp.integer.empty() || !lp.integer[j] || lp.col_lower[j] <= -1 || lp.col_upper[j] >= 2)
      throw InputError(fmt::format("the indicator of row {} needs a binary column, which {} is not",
                                   lp.row_name(indicator.row), lp.col_name(j)));
  }
}

/// A column that leaves a set of type 2 makes its neighbours adjacent.
void renumber_conditions(LinearProgram& lp, const std::vector<Index>& rows,
                         const std::vector<Index>& cols) {
  for (Semicontinuous& semi : lp.semicontinuous) semi.col = cols[semi.col];
  std::erase_if(lp.semicontinuous, [](const Semicontinuous& semi) { return semi.col < 0; });
  for (OrderedSet& set : lp.ordered_sets) {
    for (Index& j : set.cols) j = cols[j];
    std::erase(set.cols, -1);
  }
  for (Indicator& indicator : lp.indicators) {
    indicator.row = rows[indicator.row];
    indicator.col = cols[indicator.col];
  }
  std::erase_if(lp.indicators, [](const Indicator& i) { return i.row < 0 || i.col < 0; });
}

void make_semicontinuous(LinearProgram& lp, Index col) {
  double& lower = lp.col_lower[col];
  double& upper = lp.col_upper[col];
  if (lower <= 0 && upper >= 0) return;
  lp.semicontinuous.push_back({col, lower, upper});
  lower = std::min(lower, 0.0);
  upper = std::max(upper, 0.0);
}

void make_indicator(LinearProgram& lp, Index row, Index col, bool value) {
  lp.indicators.push_back({row, col, value, std::exchange(lp.row_lower[row], -kInfinity),
                           std::exchange(lp.row_upper[row], kInfinity)});
}

}  // namespace infimum::lp
