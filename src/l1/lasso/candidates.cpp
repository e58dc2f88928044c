#include "l1/lasso/candidates.hpp"

#include <utility>

namespace infimum::l1 {

std::vector<Index> nearest_to_entry(In x, In correlation, const Penalty& penalty, In norms,
                                    Index count) {
  if (count <= 0) return {};
  // The list is cut back whenever it has doubled. Few columns then pass the bar that this sets.
  std::vector<std::pair<double, Index>> nearest;
  nearest.reserve(std::min(2 * static_cast<std::size_t>(count), x.size()));
  double bar = kInfinite;
  const auto cut_back = [&] {
    std::nth_element(nearest.begin(), nearest.begin() + count - 1, nearest.end());
    nearest.resize(count);
    bar = nearest.back().first;
  };
  for (Index j = 0; j < std::ssize(x); ++j) {
    const double room = penalty.slopes[j] - penalty.pull(correlation[j]);
    if (!(room < bar * norms[j]) || x[j] != 0 || !(norms[j] > 0)) continue;
    nearest.emplace_back(room / norms[j], j);
    if (std::ssize(nearest) / 2 == count) cut_back();
  }
  if (std::ssize(nearest) > count) cut_back();
  std::vector<Index> columns(nearest.size());
  std::ranges::transform(nearest, columns.begin(), &std::pair<double, Index>::second);
  return columns;
}

Index count_violators(In x, In correlation, const Penalty& penalty) {
  Index count = 0;
  for (std::size_t j = 0; j < x.size(); ++j)
    count += static_cast<Index>(penalty.pull(correlation[j]) > penalty.slopes[j]) &
             static_cast<Index>(x[j] == 0);
  return count;
}

}  // namespace infimum::l1
