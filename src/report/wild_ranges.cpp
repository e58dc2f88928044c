#include "report/wild_ranges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace infimum {
namespace {

/// Rounding in the largest number then reaches a tolerance of 1e-6 in the smallest.
constexpr double kWildRatio = 1e10;

/// The places of the least and the greatest magnitude that are neither zero nor infinite.
struct Extremes {
  explicit Extremes(const std::vector<double>& values) {
    for (Index k = 0; k < std::ssize(values); ++k) {
      const double size = std::abs(values[k]);
      if (size < least && size > 0) std::tie(least, least_at) = std::pair(size, k);
      if (size > most && size < kInfiniteBound) std::tie(most, most_at) = std::pair(size, k);
    }
  }

  double least = kInfinity;
  double most = 0;
  Index least_at = 0;
  Index most_at = 0;
};

}  // namespace

void add_range_warning(Summary& summary, const LinearProgram& lp) {
  std::string text;
  const auto add = [&text](const std::string& part) { text += (text.empty() ? "" : "; ") + part; };
  const auto add_span = [&](std::string_view what, const Extremes& found, const auto& place) {
    if (found.most > kWildRatio * found.least)
      add(fmt::format("{} run from {:.1e} ({}) to {:.1e} ({})", what, found.least,
                      place(found.least_at), found.most, place(found.most_at)));
  };
  const SparseMatrix& a = lp.matrix;
  add_span("coefficients", Extremes(a.value), [&](Index k) {
    const auto j = static_cast<Index>(std::ranges::upper_bound(a.start, k) - a.start.begin() - 1);
    return fmt::format("{} in {}", lp.col_name(j), lp.row_name(a.index[k]));
  });
  add_span("costs", Extremes(lp.cost), [&](Index j) { return lp.col_name(j); });
  double largest = kWildRatio;
  std::string owner;
  for (const auto* bounds : {&lp.col_lower, &lp.col_upper, &lp.row_lower, &lp.row_upper}) {
    const Extremes found(*bounds);
    if (found.most <= largest) continue;
    largest = found.most;
    const bool is_col = bounds == &lp.col_lower || bounds == &lp.col_upper;
    owner = is_col ? lp.col_name(found.most_at) : lp.row_name(found.most_at);
  }
  if (!owner.empty()) add(fmt::format("bounds reach {:.1e} ({})", largest, owner));
  if (text.empty()) return;
  summary.add_line("Ranges", "warning: " + text + "; other units would make the solve safer");
  summary.add_field("model/range_warning", text);
}

}  // namespace infimum
