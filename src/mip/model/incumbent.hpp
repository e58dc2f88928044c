#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "infimum/linear_program.hpp"

namespace infimum::mip {

/// A solution of the model that the search was given, before any presolve.
struct Solution {
  std::vector<double> x;
  double objective;
};

/// Turns a point with whole integers into a solution, if those integers allow one. Any thread may
/// call it.
using Verifier = std::function<std::optional<Solution>(std::vector<double> x)>;

/// How the model under search relates to the one that was given.
struct Frame {
  Verifier verify;            ///< Takes a point of the model under search.
  std::vector<Index> origin;  ///< Of each column. An integer column keeps its value.
  double objective_step = 0;  ///< As in Model.
  double offset = 0;
};

struct GapRule {
  double relative = 0;
  double absolute = 0;
};

/// The best solution so far, and the limits on the objective that follow from it. A thread works on
/// a copy, which is merged afterwards.
class Incumbent {
 public:
  /// Only solutions below `limit` count. `frame` must outlive the object and its copies.
  Incumbent(const Frame& frame, GapRule gap, double limit)
      : frame_(&frame), gap_(gap), limit_(limit) {}

  /// The objective of the solution that the point gives, whether or not it is the best.
  std::optional<double> offer(std::vector<double> x);
  void adopt(Solution solution);
  /// True if that has a better solution.
  bool merge(const Incumbent& other);

  [[nodiscard]] const std::shared_ptr<const Solution>& best() const { return best_; }
  [[nodiscard]] double objective() const {
    if (!best_) return kInfinity;
    return best_->objective;
  }
  /// Of an integer column of the model under search.
  [[nodiscard]] double value(Index col) const { return best_->x[frame_->origin[col]]; }

  /// No better solution has an objective above this.
  [[nodiscard]] double cutoff() const;
  /// A part of the search with this lower bound need not be explored.
  [[nodiscard]] bool closes_gap(double bound) const;
  /// The objective of a solution that would close the gap to this bound.
  [[nodiscard]] double target_for(double bound) const;
  /// The least objective that a solution can have, given a bound of the relaxation.
  [[nodiscard]] double rounded_up(double bound) const;

 private:
  const Frame* frame_;
  GapRule gap_;
  double limit_;
  std::shared_ptr<const Solution> best_;
};

}  // namespace infimum::mip
