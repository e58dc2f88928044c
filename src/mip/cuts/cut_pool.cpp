#include "mip/cuts/cut_pool.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace infimum::mip {
namespace {

constexpr int kOldestCut = 10;
constexpr double kLeastViolation = 1e-5;
/// The cosine between two selected cuts.
constexpr double kMostParallel = 0.5;
/// A cut must score this share of the best.
constexpr double kLeastScoreShare = 0.01;

/// It does not depend on the order of the entries, or on their last digits.
std::uint64_t hash_of(const Inequality& cut) {
  std::uint64_t hash = 0;
  for (Index k = 0; k < cut.size(); ++k) {
    std::uint64_t word = std::bit_cast<std::uint32_t>(static_cast<float>(cut.value[k]));
    word = (word << 32U | static_cast<std::uint32_t>(cut.index[k])) * 0x9e3779b97f4a7c15;
    hash += (word ^ word >> 29U) * 0xbf58476d1ce4e5b9;
  }
  return hash;
}

}  // namespace

bool CutPool::add(Inequality cut, std::string_view source) {
  witness_.check_cut(cut, incumbent_.cutoff(), source);
  const std::uint64_t hash = hash_of(cut);
  double& least = known_.try_emplace(hash, kInfinity).first->second;
  if (cut.rhs >= least - kLeastViolation) return false;
  least = cut.rhs;
  const double norm =
      std::sqrt(std::inner_product(cut.value.begin(), cut.value.end(), cut.value.begin(), 0.0));
  entries_.push_back({std::move(cut), hash, norm});
  return true;
}

void CutPool::drop_old() {
  std::erase_if(entries_, [this](const Entry& entry) {
    if (entry.age > kOldestCut) known_.erase(entry.hash);
    return entry.age > kOldestCut;
  });
}

std::vector<Inequality> CutPool::select(const std::vector<double>& x,
                                        std::span<const double> bounds, double most_entries) {
  drop_old();
  std::vector<std::pair<double, Index>> ranked;
  for (Index c = 0; c < std::ssize(entries_); ++c) {
    const Inequality& cut = entries_[c].cut;
    ++entries_[c].age;
    const double violation = cut.activity(x) - cut.rhs;
    if (violation < kLeastViolation) continue;
    // Only the columns that can move to satisfy the cut count towards its norm and its density.
    double squares = kEpsilon;
    double movers = 1;
    for (Index k = 0; k < cut.size(); ++k) {
      const Index side = side_of(cut.index[k], cut.value[k] < 0);
      if (value_of(side, x) <= bounds[side] + kTolerance) continue;
      squares += cut.value[k] * cut.value[k];
      ++movers;
    }
    ranked.emplace_back(violation / std::sqrt(squares * movers), c);
  }
  std::ranges::sort(ranked, std::greater());

  std::vector<Inequality> chosen;
  std::unordered_map<Index, std::vector<std::pair<Index, double>>> by_col;
  std::vector<double> cosines;
  for (const auto& [score, c] : ranked) {
    if (score < kLeastScoreShare * ranked[ranked.size() / 20].first || most_entries < 0) break;
    Entry& entry = entries_[c];
    const Inequality& cut = entry.cut;
    cosines.assign(chosen.size(), 0);
    for (Index k = 0; k < cut.size(); ++k) {
      const auto found = by_col.find(cut.index[k]);
      if (found == by_col.end()) continue;
      for (const auto& [other, value] : found->second) cosines[other] += value * cut.value[k];
    }
    const double most = kMostParallel * entry.norm;
    if (std::ranges::any_of(cosines, [most](double cosine) { return cosine > most; })) continue;
    for (Index k = 0; k < cut.size(); ++k)
      by_col[cut.index[k]].emplace_back(static_cast<Index>(chosen.size()),
                                        cut.value[k] / entry.norm);
    most_entries -= cut.size();
    entry.age = 0;
    chosen.push_back(cut);
  }
  return chosen;
}

}  // namespace infimum::mip
