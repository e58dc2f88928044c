#pragma once

#include <algorithm>
#include <vector>

#include "mip/model/literal.hpp"

namespace infimum::mip {

/// What raising each side has done so far.
class Pseudocosts {
 public:
  struct Observation {
    Index side;
    double gain;  ///< Of the objective, for each unit. Infinite if the node was cut off.
    double deductions;
  };

  explicit Pseudocosts(Index cols) : sides_(2 * static_cast<std::size_t>(cols)) {}

  void observe(const Observation& seen) {
    for (Record* record : {&sides_[seen.side], &all_}) {
      ++record->tries;
      record->deductions += seen.deductions;
      if (seen.gain == kInfinity) continue;
      ++record->gains;
      record->gain += seen.gain;
    }
  }
  /// The side was in a conflict. Recent ones weigh more.
  void blame(const Clause& clause);

  [[nodiscard]] double gain(Index side) const {
    const Record& record = sides_[side].gains > 0 ? sides_[side] : all_;
    return record.gains > 0 ? record.gain / record.gains : 1;
  }
  /// The expected gains of branching down and up from this value.
  [[nodiscard]] std::pair<double, double> gains(Index col, double value) const {
    const double fraction = value - std::floor(value);
    return {fraction * gain(side_of(col, true)), (1 - fraction) * gain(side_of(col, false))};
  }
  /// The expected gain of making these columns whole, each the cheaper way.
  [[nodiscard]] double least_gain(const std::vector<Index>& cols,
                                  const std::vector<double>& x) const;
  [[nodiscard]] double observations(Index col) const {
    return std::min(sides_[side_of(col, false)].gains, sides_[side_of(col, true)].gains);
  }
  /// The product of the gains decides, and conflicts, cut-offs and deductions break near ties.
  [[nodiscard]] double score(Index col, std::pair<double, double> gains) const;
  /// For a model that has these of the columns, and new ones up to `count`.
  [[nodiscard]] Pseudocosts restricted(const std::vector<Index>& cols, Index count) const;

 private:
  struct Record {
    double gain = 0;
    double gains = 0;
    double deductions = 0;
    double tries = 0;
    double blame = 0;
  };

  std::vector<Record> sides_;
  Record all_;
  double blame_weight_ = 1;
};

}  // namespace infimum::mip
