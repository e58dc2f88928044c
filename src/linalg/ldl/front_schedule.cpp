#include "linalg/ldl/front_schedule.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace infimum::linalg {
namespace {

// Work is in about nanoseconds.
constexpr double kSubtreesPerThread = 6;
/// Limits and stop requests are polled between batches.
constexpr double kMostSubtreeWork = 2e8;
/// Handing an update over costs this much for each entry, and a subtree must be worth more.
constexpr double kHandOverWork = 4;

double work_of(const Front& front) {
  return 200 + front.flops() / 20 + 0.7 * static_cast<double>(front.update_size()) +
         4.0 * front.pivots * front.height();
}

enum class Role : std::uint8_t { trunk, root, inner };

/// Fills `update` for the fronts of one role, and returns the room for both stacks.
std::size_t plan_stacks(const FrontTree& tree, const std::vector<Role>& roles, Role role,
                        FrontSchedule& schedule) {
  struct Stacks {
    std::array<std::size_t, 2> top{};
    int side = 0;
  };
  std::vector<Stacks> stacks(tree.fronts.size());
  std::array<std::size_t, 2> peak{};
  for (auto f = std::ssize(tree.fronts) - 1; f >= 0; --f) {
    if (roles[f] != role) continue;
    Stacks& own = stacks[f];
    if (const Index up = tree.fronts[f].parent; up >= 0 && roles[up] == role) {
      own = stacks[up];
      if (schedule.opens_parent[f] == 0) own.top[own.side] += tree.fronts[up].update_size();
      own.side = 1 - own.side;
    }
    peak[own.side] = std::max(peak[own.side], own.top[own.side] + tree.fronts[f].update_size());
  }
  for (std::size_t f = 0; f < stacks.size(); ++f) {
    if (roles[f] == role)
      schedule.update[f] = stacks[f].top[stacks[f].side] + stacks[f].side * peak[0];
  }
  return peak[0] + peak[1];
}

}  // namespace

FrontSchedule::FrontSchedule(const FrontTree& tree, int threads)
    : update(tree.fronts.size()), opens_parent(tree.fronts.size()) {
  const auto count = static_cast<Index>(tree.fronts.size());
  std::vector<double> work(count);
  std::vector<Index> size(count, 1);
  double total = 0;
  for (Index f = 0; f < count; ++f) {
    work[f] += work_of(tree.fronts[f]);
    const Index up = tree.fronts[f].parent;
    (up < 0 ? total : work[up]) += work[f];
    if (up < 0) continue;
    opens_parent[f] = static_cast<std::uint8_t>(size[up] == 1);
    size[up] += size[f];
  }

  const double limit = std::min(total / (kSubtreesPerThread * threads), kMostSubtreeWork);
  std::vector<Role> roles(count, Role::inner);
  std::vector<std::pair<double, std::vector<Subtree>>> weighed;
  for (Index f = count - 1; f >= 0; --f) {
    const std::size_t waiting = tree.fronts[f].update_size();
    if (work[f] > limit || work[f] < kHandOverWork * static_cast<double>(waiting) ||
        hand_overs + waiting > tree.entries) {
      roles[f] = Role::trunk;
      trunk.push_back({-1, f});
      continue;
    }
    roles[f] = Role::root;
    trunk.push_back({f + 1 - size[f], f, std::exchange(hand_overs, hand_overs + waiting)});
    if (weighed.empty() || weighed.back().first > limit / 4) weighed.emplace_back();
    weighed.back().first += work[f];
    weighed.back().second.push_back(trunk.back());
    f = trunk.back().first;
  }
  std::ranges::reverse(trunk);
  std::ranges::stable_sort(weighed, std::greater{}, [](const auto& batch) { return batch.first; });
  for (auto& [batch_work, batch] : weighed) batches.emplace_back(batch.rbegin(), batch.rend());

  subtree_stacks = plan_stacks(tree, roles, Role::inner, *this);
  trunk_stacks = plan_stacks(tree, roles, Role::trunk, *this);
}

}  // namespace infimum::linalg
