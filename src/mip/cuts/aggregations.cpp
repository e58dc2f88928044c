#include <algorithm>

#include "mip/cuts/separators.hpp"

namespace infimum::mip {
namespace {

constexpr int kMostSummedRows = 6;
constexpr double kLargestMultiplier = 1e5;
/// A row further than this from its sides, over its largest entry, is left out.
constexpr double kMostRowSlack = 0.1;
constexpr Index kLongestSummedRow = 1000;

class Aggregator {
 public:
  Aggregator(CutGenerator& generator, Random& random)
      : generator_(generator),
        point_(generator.point()),
        random_(random),
        equation_(static_cast<Index>(point_.values.size())),
        distances_(point_.cols()),
        penalties_(point_.lp.rows(), kInfinity),
        leads_to_fraction_(point_.lp.rows()) {
    std::vector<bool> is_fractional(point_.cols());
    for (Index j = 0; j < point_.cols(); ++j) {
      if (point_.is_integral[j] == 0) distances_[j] = point_.least_slack(j);
      is_fractional[j] = has_fraction(j);
    }
    for (Index i = 0; i < point_.model.rows(); ++i) {
      double largest = 0;
      double inner = 0;
      for_each_entry(point_.by_row, i, [&](Index j, double value) {
        largest = std::max(largest, std::abs(value));
        if (distances_[j] > kTolerance) ++inner;
        if (is_fractional[j]) leads_to_fraction_[i] = true;
      });
      const double slack = point_.least_slack(point_.cols() + i) / largest;
      if (slack <= kMostRowSlack && point_.by_row.length(i) <= kLongestSummedRow)
        penalties_[i] = inner + (slack > kTolerance ? 5 : 0) + (leads_to_fraction_[i] ? 0 : 0.5);
      if (slack > kMostRowSlack) leads_to_fraction_[i] = false;
    }
  }

  void run(double most_work) {
    const Index rows = point_.model.rows();
    const Index first = random_.below(rows);
    for (Index k = 0; k < rows && generator_.work < most_work; ++k) {
      const Index i = (first + k) % rows;
      if (!leads_to_fraction_[i]) continue;
      equation_.clear();
      used_.clear();
      add(i, 1);
      while (!generator_.separate(equation_, "a cut from a sum of rows") &&
             std::ssize(used_) < kMostSummedRows && cancel_column()) {
      }
    }
  }

 private:
  /// Of the column itself, or of the integer in a variable bound that it rests on.
  [[nodiscard]] bool has_fraction(Index j) const {
    if (point_.is_integral[j] != 0) return !is_whole(point_.values[j]);
    return std::ranges::any_of(std::array{side_of(j, false), side_of(j, true)}, [&](Index side) {
      return point_.best[side] != nullptr && !is_whole(point_.values[point_.best[side]->col]);
    });
  }

  void add(Index row, double weight) {
    equation_.add_row(point_, row, weight);
    used_.push_back(row);
  }

  /// Takes the column that is furthest from its bounds, and the row that brings in fewest such.
  bool cancel_column() {
    double furthest = kTolerance;
    Index best_row = -1;
    double multiplier = 0;
    for (const Index j : equation_.indices()) {
      if (j >= point_.cols() || equation_[j] == 0 || distances_[j] <= furthest) continue;
      double least = kInfinity;
      generator_.work += 5.0 * point_.lp.matrix.length(j);
      for_each_entry(point_.lp.matrix, j, [&](Index i, double value) {
        const double weight = -equation_[j] / value;
        if (penalties_[i] >= least || std::abs(weight) > kLargestMultiplier ||
            std::abs(weight) < 1 / kLargestMultiplier || std::ranges::count(used_, i) > 0)
          return;
        const double penalty = penalties_[i] + 2 * random_.fraction();
        if (penalty >= least) return;
        least = penalty;
        furthest = distances_[j];
        best_row = i;
        multiplier = weight;
      });
    }
    if (best_row >= 0) add(best_row, multiplier);
    return best_row >= 0;
  }

  CutGenerator& generator_;
  const SeparationPoint& point_;
  Random& random_;
  Accumulator equation_;
  std::vector<Index> used_;
  std::vector<double> distances_;  ///< Of the continuous columns, from their nearest bounds.
  std::vector<double> penalties_;  ///< By row.
  std::vector<bool> leads_to_fraction_;
};

}  // namespace

void separate_aggregations(CutGenerator& generator, Random& random, double most_work) {
  Aggregator(generator, random).run(most_work);
}

}  // namespace infimum::mip
