// The dual ratio test: Harris's tolerance for large pivots, and long steps that flip boxed
// variables to their other bound for as long as the dual objective still improves (Koberstein,
// 2005).
#pragma once

#include <vector>

#include "lp/simplex/state.hpp"

namespace infimum::lp {

class DualRatioTest {
 public:
  struct Choice {
    Index entering = -1;  ///< -1: the dual is unbounded along this row.
    double pivot = 0;     ///< The entering variable's entry of the row.
    double unmet = 0;     ///< With no entering variable: the infeasibility that no flip removes.
  };

  /// `row` is the tableau row of a variable that lies `excess` beyond a bound: above its upper
  /// bound if positive, below its lower bound if negative. Entries up to `least_pivot` count as
  /// zero.
  Choice choose(const SimplexState& state, const TableauRow& row, double excess,
                double least_pivot);
  /// The variables that the last choice steps past.
  [[nodiscard]] const std::vector<Index>& flips() const { return flips_; }

 private:
  struct Breakpoint {
    double ratio;  ///< The dual step at which the reduced cost reaches zero.
    double entry;
    Index variable;

    [[nodiscard]] double rate() const { return std::abs(entry); }
  };
  /// Breakpoints that lie within the tolerance of each other.
  struct Group {
    Index begin;
    Index best;  ///< Its largest rate.
  };

  void collect(const SimplexState& state, const TableauRow& row, double excess, double least_pivot);
  double form_groups(const SimplexState& state, double slope);
  [[nodiscard]] Group stable_group() const;

  std::vector<Breakpoint> waiting_;
  std::vector<Breakpoint> passed_;
  std::vector<Group> groups_;
  std::vector<Index> flips_;
};

}  // namespace infimum::lp
