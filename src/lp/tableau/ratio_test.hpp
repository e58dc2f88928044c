// The ratio test of both methods. It takes long steps: it passes bounds that have a finite toll for
// as long as the objective still improves. Among bounds that are met within the tolerance of each
// other it takes the one with the largest pivot, as Harris's test does.
#pragma once

#include <span>
#include <vector>

#include "infimum/linear_program.hpp"
#include "lp/tableau/side.hpp"

namespace infimum::lp::tableau {

class RatioTest {
 public:
  struct Question {
    std::span<const double> rates;  ///< The values move by step × direction × rates.
    double direction;
    double slope;  ///< What the objective gains from each unit of step, at first.
    double tolerance;
    bool by_least_index;  ///< Bland's rule: pass nothing, and break ties by the variable.
    double longest_step = kInfinity;
  };
  struct Answer {
    Index position = -1;  ///< -1 if nothing is met.
    double step = kInfinity;
    double slope_left = 0;  ///< Positive if the objective would still improve past every bound.
  };

  Answer choose(const Side& side, const Question& question);
  /// The positions that the last answer steps past.
  [[nodiscard]] const std::vector<Index>& passed() const { return passed_; }

 private:
  struct Breakpoint {
    double step;
    double rate;  ///< Its magnitude.
    Index position;
  };

  void collect(const Side& side, const Question& question);
  Breakpoint take_nearest();
  Breakpoint best_of_ties(const Side& side, const Question& question, const Breakpoint& first);
  Breakpoint retreat_to_large_pivot(Breakpoint choice);

  std::vector<double> steps_;
  std::vector<Breakpoint> ahead_;  ///< A heap.
  std::vector<Breakpoint> behind_;
  std::vector<Index> passed_;
};

}  // namespace infimum::lp::tableau
