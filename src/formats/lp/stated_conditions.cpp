#include "formats/lp/stated_conditions.hpp"

#include <algorithm>
#include <cmath>

#include "formats/io/text.hpp"
#include "infimum/error.hpp"
#include "lp/model/conditions.hpp"

namespace infimum::formats {

void StatedConditions::add_indicator(Index row, Index col, double value) {
  if (value != 0 && value != 1) lines_.fail("an indicator's value must be 0 or 1");
  indicators_.push_back({row, col, value == 1});
}

void StatedConditions::add_member(Index col, double weight) {
  if (sets_.empty()) lines_.fail("a set must begin with its type, S1 or S2");
  auto& members = sets_.back().members;
  members.emplace_back(std::isnan(weight) ? static_cast<double>(members.size()) : weight, col);
}

void StatedConditions::apply(LinearProgram& lp) {
  for (const Index col : semicontinuous_) {
    if (col >= lp.cols()) lines_.fail_at(0, "a column with a reserved name is semi-continuous");
    lp::make_semicontinuous(lp, col);
  }
  std::vector<bool> has_indicator(indicators_.empty() ? 0 : lp.rows());
  for (const Indicator& stated : indicators_) {
    if (has_indicator[stated.row])
      lines_.fail_at(0, "row " + quote(lp.row_name(stated.row)) + " has two indicators");
    has_indicator[stated.row] = true;
    lp::make_indicator(lp, stated.row, stated.col, stated.value);
  }
  for (Set& set : sets_) {
    const auto weight = &std::pair<double, Index>::first;
    std::ranges::stable_sort(set.members, {}, weight);
    if (set.type == 2 && std::ranges::adjacent_find(set.members, {}, weight) != set.members.end())
      lines_.fail_at(set.line, "two columns of this set have the same weight, so it has no order");
    lp.ordered_sets.push_back({set.type, {}});
    for (const auto& member : set.members) lp.ordered_sets.back().cols.push_back(member.second);
  }
  try {
    lp::validate_conditions(lp);
  } catch (const InputError& error) {
    lines_.fail_at(0, error.what());
  }
}

LinearProgram as_stated(LinearProgram lp) {
  std::erase_if(lp.semicontinuous, [&lp](const Semicontinuous& semi) {
    double& lower = lp.col_lower[semi.col];
    double& upper = lp.col_upper[semi.col];
    const bool allows_zero = lower <= 0 && upper >= 0;
    lower = std::max(lower, semi.lower);
    upper = std::min(upper, semi.upper);
    return !allows_zero;
  });
  std::vector<bool> is_taken(lp.rows());
  for (const Indicator& indicator : lp.indicators) {
    const Index i = indicator.row;
    if (is_taken[i] || lp.row_lower[i] > -kInfiniteBound || lp.row_upper[i] < kInfiniteBound)
      throw InputError("no file can hold row " + quote(lp.row_name(i)) +
                       ", which has bounds beside those of its indicator");
    is_taken[i] = true;
    lp.row_lower[i] = indicator.lower;
    lp.row_upper[i] = indicator.upper;
  }
  return lp;
}

}  // namespace infimum::formats
