#include "lp/pdhg/slices.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <string_view>

#include "base/range.hpp"

namespace infimum::lp::pdhg {
namespace {

constexpr Index kSortWindow = 4096;
/// A run that is shared from further back would have left the cache anyway.
constexpr std::size_t kRecentRuns = 4096;

}  // namespace

std::int64_t SharedRuns::add(std::span<const double> run) {
  if (run.empty()) return 0;
  recent_.resize(kRecentRuns);
  const std::string_view bytes(reinterpret_cast<const char*>(run.data()), run.size_bytes());
  std::int64_t& place = recent_[std::hash<std::string_view>{}(bytes) % kRecentRuns];
  if (place + std::ssize(run) > std::ssize(numbers_) ||
      std::memcmp(numbers_.data() + place, bytes.data(), bytes.size()) != 0) {
    place = std::ssize(numbers_);
    numbers_.insert(numbers_.end(), run.begin(), run.end());
  }
  return place / kSliceLines;
}

AlignedVector<double> SharedRuns::release() && {
  numbers_.shrink_to_fit();
  return std::move(numbers_);
}

std::vector<Index> slice_order(std::span<const Index> lengths) {
  const auto count = static_cast<Index>(lengths.size());
  std::vector<Index> order(ceil_div(count, kSliceLines) * kSliceLines, -1);
  std::vector<Index> next;
  for (Index first = 0; first < count; first += kSortWindow) {
    const auto window = lengths.subspan(first, std::min(kSortWindow, count - first));
    next.assign(std::ranges::max(window) + 1, 0);
    for (const Index length : window) ++next[length];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), first);
    for (Index k = 0; k < std::ssize(window); ++k) order[next[window[k]]++] = first + k;
  }
  return order;
}

}  // namespace infimum::lp::pdhg
