// The sides of a row give its dual a sign, and a column with an infinite bound limits the duals of
// its rows further. A column whose reduced cost keeps one sign within those limits is dominated and
// goes to a bound; a row whose dual cannot be zero is tight.
//
// A limit holds only while its source stays in the model, so sources are never fixed.
#include <vector>

#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

/// A dual that is less than this share of the terms it came from may be zero.
constexpr double kLeastDual = 1e-9;

class DualBounds {
 public:
  explicit DualBounds(Problem& problem)
      : problem_(problem),
        matrix_(problem.matrix()),
        limits_(problem.rows().total()),
        sources_(problem.rows().total()),
        is_source_(problem.cols().total(), false) {
    for (const Index i : problem.rows().members()) {
      const Interval sides = problem.sides(i);
      limits_[i] = {is_finite(sides.upper) ? -kInfinity : 0,
                    is_finite(sides.lower) ? kInfinity : 0};
    }
  }

  void run() {
    // Singletons first. The longer columns build on their limits, but not on each other's.
    for (const Index j : problem_.cols().members()) {
      if (matrix_.col_size(j) == 1) derive_from(j, limits_);
    }
    mark_sources();
    const std::vector<Interval> premises = limits_;
    for (const Index j : problem_.cols().members()) {
      if (matrix_.col_size(j) > 1) derive_from(j, premises);
    }
    mark_sources();
    for (const Index j : problem_.cols().members()) {
      if (problem_.should_stop()) return;
      if (!is_source_[j]) fix_if_dominated(j);
    }
    tighten_rows();
  }

 private:
  struct Sources {
    Index lower = -1;
    Index upper = -1;
  };

  void derive_from(Index j, const std::vector<Interval>& premises) {
    // The reduced cost, cost - aᵀy, is at least 0 with no upper bound and at most 0 with no lower.
    const Interval bounds = problem_.bounds(j);
    const double cost = problem_.cost(j);
    Interval allowed = kFree;
    if (!is_finite(bounds.lower)) allowed.lower = cost;
    if (!is_finite(bounds.upper)) allowed.upper = cost;
    if (allowed.is_free() || problem_.is_integer(j)) return;
    Activity sum;
    int free_terms = 0;
    for (const Entry& entry : matrix_.col(j)) {
      if (premises[entry.row].is_free() && ++free_terms > 1) return;
      sum.add(premises[entry.row].times(entry.value));
    }
    for (const Entry& entry : matrix_.col(j)) {
      const Interval others = sum.without(premises[entry.row].times(entry.value));
      const Interval implied = allowed.plus(others.times(-1)).over(entry.value);
      Interval& limits = limits_[entry.row];
      // Crossed limits mean that there is no optimum, which is for an engine to prove.
      if (implied.lower > limits.lower && implied.lower <= limits.upper) {
        limits.lower = implied.lower;
        sources_[entry.row].lower = j;
      }
      if (implied.upper < limits.upper && implied.upper >= limits.lower) {
        limits.upper = implied.upper;
        sources_[entry.row].upper = j;
      }
    }
  }

  void mark_sources() {
    for (const Index i : problem_.rows().members()) {
      for (const Index j : {sources_[i].lower, sources_[i].upper}) {
        if (j >= 0) is_source_[j] = true;
      }
    }
  }

  void fix_if_dominated(Index j) {
    const double cost = problem_.cost(j);
    Interval reduced{cost, cost};
    for (const Entry& entry : matrix_.col(j)) {
      reduced = reduced.plus(limits_[entry.row].times(-entry.value));
      if (reduced.is_free()) return;
    }
    for (const double direction : {-1.0, 1.0}) {
      if (direction * reduced.end(direction) <= kCancellation * std::abs(cost) &&
          is_finite(problem_.bounds(j).end(direction))) {
        problem_.fix_column(j, direction);
        problem_.count(PresolveRule::dual_bounds);
        return;
      }
    }
  }

  /// An equality's dual has no sign of its own, so a row whose sign was a premise here stays.
  void tighten_rows() {
    std::vector<bool> is_premise(problem_.rows().total(), false);
    for (const Index i : problem_.rows().members()) {
      const Interval limits = limits_[i];
      if (is_premise[i] || problem_.sides(i).is_point()) continue;
      if (limits.lower <= 0 && limits.upper >= 0) continue;
      const double direction = limits.lower > 0 ? -1 : 1;
      const Index source = direction < 0 ? sources_[i].lower : sources_[i].upper;
      if (std::abs(limits.end(direction)) <= kLeastDual * std::abs(problem_.cost(source))) continue;
      for (const Entry& entry : matrix_.col(source)) is_premise[entry.row] = true;
      problem_.make_equality(i, direction);
      problem_.count(PresolveRule::dual_bounds);
    }
  }

  Problem& problem_;
  const Matrix& matrix_;
  std::vector<Interval> limits_;
  std::vector<Sources> sources_;
  std::vector<bool> is_source_;
};

}  // namespace

void apply_dual_bounds(Problem& problem) {
  DualBounds(problem).run();
}

}  // namespace infimum::lp::presolve
