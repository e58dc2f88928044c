#include <algorithm>
#include <numeric>
#include <span>

#include "mip/cuts/knapsack.hpp"
#include "mip/model/literal.hpp"

namespace infimum::mip {
namespace {

/// A cover must exceed the capacity by this share of it, and of 1.
constexpr double kLeastExcess = 1e-5;

struct Cover {
  std::span<KnapsackItem> members;  ///< By falling weight.
  std::span<KnapsackItem> others;
  double excess;
};

/// Takes binaries, those at 1 first and then by their share of the activity.
std::optional<Cover> find_cover(Knapsack& base) {
  const auto rest = std::partition(
      base.integers.begin(), base.integers.end(),
      [](const KnapsackItem& item) { return item.range == 1 && item.value > kTolerance; });
  const std::span candidates(base.integers.begin(), rest);
  std::ranges::sort(candidates, std::greater(), [](const KnapsackItem& item) {
    return std::tuple(item.value > 1 - kTolerance, item.value * item.weight, item.side);
  });
  double excess = -base.capacity;
  for (std::size_t size = 1; size <= candidates.size(); ++size) {
    excess += candidates[size - 1].weight;
    if (excess <= kLeastExcess * std::max(base.capacity, 1.0)) continue;
    std::ranges::sort(candidates.first(size), std::greater(), &KnapsackItem::weight);
    return Cover{candidates.first(size), std::span(base.integers).subspan(size), excess};
  }
  return std::nullopt;
}

/// The cover's weights, cut down to a common ceiling, fill the capacity exactly. An item then
/// counts for as many of them as it outweighs.
void lift_binary_cover(Knapsack& base, const Cover& cover) {
  double ceiling = 0;
  double heavy = -cover.excess;
  for (std::size_t k = 0; k < cover.members.size(); ++k) {
    heavy += cover.members[k].weight;
    ceiling = heavy / static_cast<double>(k + 1);
    if (k + 1 == cover.members.size() || ceiling >= cover.members[k + 1].weight) break;
  }
  std::vector<double> sums;
  for (const KnapsackItem& item : cover.members)
    sums.push_back((sums.empty() ? 0 : sums.back()) + std::min(item.weight, ceiling));
  const double margin = kTolerance + kEpsilon * base.capacity;
  const auto lifted = [&](double weight) {
    return static_cast<double>(std::ranges::lower_bound(sums, weight - margin) - sums.begin());
  };
  for (KnapsackItem& item : cover.members) item.weight = std::max(lifted(item.weight), 1.0);
  for (KnapsackItem& item : cover.others) item.weight = lifted(item.weight);
  base.capacity = static_cast<double>(cover.members.size()) - 1;
}

/// With the excess λ, and the partial sums A of the weights above λ, the lifting function rises by
/// λ just before each A, and for good after the last.
bool lift_mixed_cover(Knapsack& base, const Cover& cover) {
  const double excess = cover.excess;
  std::vector<double> sums;
  base.capacity = -excess;
  for (KnapsackItem& item : cover.members) {
    if (item.weight > excess) sums.push_back((sums.empty() ? 0 : sums.back()) + item.weight);
    item.weight = std::min(item.weight, excess);
    base.capacity += item.weight;
  }
  if (sums.empty()) return false;
  for (KnapsackItem& item : cover.others) {
    const auto next = std::lower_bound(sums.begin(), sums.end() - 1, item.weight);
    item.weight = excess * static_cast<double>(next - sums.begin()) +
                  std::max(item.weight - (*next - excess), 0.0);
  }
  return true;
}

}  // namespace

std::optional<Knapsack> cover_cut(Knapsack base) {
  for (KnapsackItem& item : base.integers) {
    if (item.weight >= 0) continue;
    if (item.range == kInfinity) return std::nullopt;
    base.flip(item);
  }
  const std::optional<Cover> cover = base.capacity > kTolerance ? find_cover(base) : std::nullopt;
  if (!cover) return std::nullopt;
  const auto is_binary = [](const KnapsackItem& item) { return item.range == 1; };
  if (base.continuous.empty() && std::ranges::all_of(base.integers, is_binary)) {
    lift_binary_cover(base, *cover);
  } else if (!lift_mixed_cover(base, *cover)) {
    return std::nullopt;
  }
  return base.efficacy() > 10 * kTolerance ? std::optional(std::move(base)) : std::nullopt;
}

}  // namespace infimum::mip
