#include <algorithm>

#include "mip/cuts/separators.hpp"

namespace infimum::mip {
namespace {

constexpr double kLeastFractionality = 1e-3;
/// A multiplier that gives its row less than this share of the heaviest row's weight is noise.
constexpr double kNoiseShare = 1e-10;
/// Multipliers that span more than this give cuts that cannot be trusted.
constexpr double kWidestSpan = 1e6;
constexpr std::size_t kMostRows = 1000;

/// The other basic columns cancel, but for rounding. That is judged by the column's own terms,
/// since true entries can be tiny beside a big M, and by the entry 1 of the row's own variable.
bool is_noise(double entry, double terms) {
  return std::abs(entry) <= 1e-11 * std::min(terms, 1.0);
}

}  // namespace

void separate_tableau_rows(CutGenerator& generator, Relaxation& relaxation, Random& random,
                           double most_work) {
  const SeparationPoint& point = generator.point();
  const auto variables = static_cast<Index>(point.values.size());
  std::vector<std::pair<double, Index>> ranked;
  for (Index v = 0; v < variables; ++v) {
    const double distance = distance_to_whole(point.values[v]);
    if (point.is_integral[v] == 0 || distance < kLeastFractionality) continue;
    if (const double weight = relaxation.edge_weight(v); weight > 0)
      ranked.emplace_back(distance * (1 - distance) / weight * (1 + random.fraction()), v);
  }
  std::ranges::sort(ranked, std::greater());
  ranked.resize(std::min(ranked.size(), kMostRows));

  std::vector<double> row_sizes(point.lp.rows());
  for (Index i = 0; i < point.lp.rows(); ++i) {
    for_each_entry(point.by_row, i, [&](Index, double value) {
      row_sizes[i] = std::max(row_sizes[i], std::abs(value));
    });
  }
  Accumulator equation(variables);
  std::vector<double> term_sizes(point.cols());
  for (const auto& [score, v] : ranked) {
    if (generator.work > most_work) return;
    const linalg::SparseRow row = relaxation.inverse_row(v);
    const auto size_of = [&](Index k) { return std::abs(row.value[k]) * row_sizes[row.index[k]]; };
    double largest = 0;
    double least = kInfinity;
    for (Index k = 0; k < row.size(); ++k) largest = std::max(largest, size_of(k));
    for (Index k = 0; k < row.size(); ++k) {
      if (size_of(k) > kNoiseShare * largest) least = std::min(least, size_of(k));
    }
    if (largest > kWidestSpan * least) continue;
    equation.clear();
    for (Index k = 0; k < row.size(); ++k) {
      if (size_of(k) <= kNoiseShare * largest) continue;
      equation.add_row(point, row.index[k], row.value[k]);
      for_each_entry(point.by_row, row.index[k], [&](Index j, double value) {
        term_sizes[j] += std::abs(value * row.value[k]);
      });
      generator.work += 50 + 5.0 * point.by_row.length(row.index[k]);
    }
    for (const Index j : equation.indices()) {
      if (j < point.cols() && is_noise(equation[j], term_sizes[j])) equation.add(j, -equation[j]);
      if (j < point.cols()) term_sizes[j] = 0;
    }
    generator.separate(equation, "a Gomory cut");
  }
}

}  // namespace infimum::mip
