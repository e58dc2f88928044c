// Each row implies bounds on its columns. A side that holds within the bounds implied by other rows
// is dropped. The bounds themselves never enter the model, so the basis needs no repair.
#include <array>
#include <vector>

#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

class ImpliedRows {
 public:
  explicit ImpliedRows(Problem& problem)
      : problem_(problem),
        matrix_(problem.matrix()),
        bounds_(problem.cols().total()),
        is_weakened_(problem.rows().total(), false) {}

  void run() {
    for (const Index i : problem_.rows().members()) {
      if (problem_.should_stop()) return;
      for (const double direction : {-1.0, 1.0}) {
        if (!problem_.rows().contains(i) || !is_implied(i, direction)) continue;
        is_weakened_[i] = true;
        problem_.drop_side(i, direction);
        problem_.count(PresolveRule::implied_row);
      }
    }
  }

 private:
  static constexpr Index kUnknown = -2;
  static constexpr Index kOwnBound = -1;

  struct Bound {
    double value = 0;
    Index source = kUnknown;  ///< The row that implies it.
  };

  /// The tightest bound of column j, worked out on first use.
  const Bound& tightest(Index j, double direction) {
    Bound& best = bounds_[j][direction > 0 ? 1 : 0];
    if (best.source != kUnknown) return best;
    best = {problem_.bounds(j).end(direction), kOwnBound};
    for (const Entry& entry : matrix_.col(j)) {
      const double value = problem_.implied_bound(entry, direction);
      if (direction * value < direction * best.value) best = {value, entry.row};
    }
    return best;
  }

  /// A bound counts only while its source is whole, and never for that row itself.
  bool is_implied(Index i, double direction) {
    const Interval sides = problem_.sides(i);
    const double side = sides.end(direction);
    if (!is_finite(side) || sides.is_point()) return false;
    long double reach = 0;
    for (const Entry& entry : matrix_.row(i)) {
      const double move = direction * entry.value;
      const auto [value, source] = tightest(entry.col, move);
      const bool counts = source == kOwnBound || (source != i && !is_weakened_[source]);
      const double bound = counts ? value : problem_.bounds(entry.col).end(move);
      if (!is_finite(bound)) return false;
      reach += entry.value * bound;
    }
    return direction * (reach - side) <= problem_.margin(kTouch, i, side);
  }

  Problem& problem_;
  const Matrix& matrix_;
  std::vector<std::array<Bound, 2>> bounds_;
  std::vector<bool> is_weakened_;
};

}  // namespace

void drop_implied_rows(Problem& problem) {
  ImpliedRows(problem).run();
}

}  // namespace infimum::lp::presolve
