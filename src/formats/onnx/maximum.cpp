#include "formats/onnx/maximum.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace infimum::formats::onnx {
namespace {

/// c + relu(x − c) keeps the weights of x out of later layers, but rounds x as coarsely as c. Up
/// to this size of c, that is about 1e-6 in single precision.
constexpr double kLargestPivot = 16;
/// A group's list, and each of its members in the lists of all rounds.
constexpr double kGroupBytes = 64;
constexpr double kMemberBytes = 64;

bool is_small_constant(const Value& value) {
  return value.step < 0 && std::ranges::all_of(*value.constant, [](double number) {
           return std::abs(number) <= kLargestPivot;
         });
}

/// Pairs off the members of each group, and renumbers the groups to the winners, which it returns.
Value play_round(LinearGraph& linear_graph, double sign, const Value& field,
                 std::vector<Shape>& groups) {
  using Pairs = std::vector<std::pair<std::int64_t, std::int64_t>>;
  Pairs matches;  // The elements a and b.
  Pairs winners;  // The element a and its match, or −1 if it has none.
  for (Shape& group : groups) {
    for (std::size_t k = 0; k < group.size(); k += 2) {
      const bool has_rival = k + 1 < group.size();
      winners.emplace_back(group[k], has_rival ? std::ssize(matches) : -1);
      if (has_rival) matches.emplace_back(group[k], group[k + 1]);
      group[k / 2] = std::ssize(winners) - 1;
    }
    group.resize((group.size() + 1) / 2);
  }
  const auto difference = [=](std::int64_t k, const AddTerm& add) {
    add(0, matches[k].first, -sign);
    add(0, matches[k].second, sign);
  };
  const Value leads = linear_graph.activate(
      linear_graph.linear({std::ssize(matches)}, {field}, 2, difference), StepKind::leaky_relu);
  return linear_graph.linear({std::ssize(winners)}, {field, leads}, 2,
                             [=](std::int64_t k, const AddTerm& add) {
                               add(0, winners[k].first, 1);
                               if (winners[k].second >= 0) add(1, winners[k].second, sign);
                             });
}

}  // namespace

Value extreme_of(LinearGraph& linear_graph, Extreme extreme, const Value& first,
                 const Value& second) {
  const auto sign = static_cast<double>(extreme);
  const bool swaps = first.step < 0 ? !is_small_constant(first) : is_small_constant(second);
  const Value& a = swaps ? second : first;
  const Value& b = swaps ? first : second;
  const Value lead =
      linear_graph.activate(linear_graph.weighted_sum(sign, b, -sign, a), StepKind::leaky_relu);
  Value result = linear_graph.weighted_sum(1, a, sign, lead);
  result.type = first.type;
  return result;
}

Value extreme_over(LinearGraph& linear_graph, Extreme extreme, const Value& source,
                   const Shape& shape, std::int64_t most,
                   const std::function<Shape(std::int64_t)>& members) {
  if (source.step < 0) throw UnsupportedModel("it acts on a constant");
  const std::int64_t size = count_of(shape);
  linear_graph.reserve(static_cast<double>(size) *
                       (kGroupBytes + kMemberBytes * static_cast<double>(most)));
  std::vector<Shape> groups;
  for (std::int64_t k = 0; k < size; ++k) {
    if (groups.emplace_back(members(k)).empty())
      throw UnsupportedModel("one of its windows holds nothing but padding");
  }
  Value field = source;
  while (std::ranges::any_of(groups, [](const Shape& group) { return group.size() > 1; }))
    field = play_round(linear_graph, static_cast<double>(extreme), field, groups);
  Value result = linear_graph.linear(
      shape, {field}, 1, [groups](std::int64_t k, const AddTerm& add) { add(0, groups[k][0], 1); });
  // A winner is a sum with a term for each round, and later layers would weigh every term. If it
  // cannot be negative, then it equals its own ReLU, which is one state.
  if (field.step == source.step || !linear_graph.steps()[source.step].is_relu()) return result;
  return linear_graph.activate(result, StepKind::leaky_relu);
}

}  // namespace infimum::formats::onnx
