// A side of row a is dominated if another row b implies it: for some weight w,
// a·x = w b·x + (a - w b)·x cannot pass it, given the sides of b and the column bounds.
// Only rows of which one has all the columns of the other are compared.
#include <cstdint>
#include <optional>
#include <vector>

#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

/// Entries to visit: this many for each of the model, and kLeastVisits more.
constexpr std::int64_t kVisitsPerEntry = 2;
constexpr std::int64_t kLeastVisits = 1000;
/// Rivals come from the row's shortest column, unless even that is longer than this.
constexpr Index kMostRivals = 32;

class DominatedRows {
 public:
  explicit DominatedRows(Problem& problem)
      : problem_(problem),
        matrix_(problem.matrix()),
        signatures_(problem.rows().total(), 0),
        dense_(problem.cols().total(), 0.0),
        work_left_(kVisitsPerEntry * matrix_.nonzeros() + kLeastVisits) {
    for (const Index j : problem.cols().members()) {
      for (const Entry& entry : matrix_.col(j)) signatures_[entry.row] |= 1ULL << (j % 61);
    }
  }

  void run() {
    for (const Index i : problem_.rows().members()) {
      if (work_left_ < 0 || problem_.should_stop()) return;
      if (problem_.rows().contains(i) && matrix_.row_size(i) > 0) compare_with_longer_rows(i);
    }
  }

 private:
  /// The coefficients of one column in the two rows.
  struct Pair {
    Interval bounds;
    double shorter;
    double longer;
  };
  using Part = double Pair::*;

  void compare_with_longer_rows(Index i) {
    Index shortest = matrix_.row(i).front().col;
    for (const Entry& entry : matrix_.row(i)) {
      if (matrix_.col_size(entry.col) < matrix_.col_size(shortest)) shortest = entry.col;
    }
    if (matrix_.col_size(shortest) > kMostRivals) return;
    for (const Entry& rival : matrix_.col(shortest)) {
      const Index k = rival.row;
      if (k == i || (signatures_[i] & ~signatures_[k]) != 0) continue;
      if (matrix_.row_size(k) < matrix_.row_size(i)) continue;
      if (problem_.sides(i).is_point() && problem_.sides(k).is_point()) continue;
      if (!pair_up(i, k)) continue;
      drop_implied_sides(i, &Pair::shorter, k, &Pair::longer);
      if (!problem_.rows().contains(i)) return;
      drop_implied_sides(k, &Pair::longer, i, &Pair::shorter);
    }
  }

  /// False if row k lacks a column of row i.
  bool pair_up(Index i, Index k) {
    work_left_ -= matrix_.row_size(k);
    for (const Entry& entry : matrix_.row(i)) dense_[entry.col] = entry.value;
    pairs_.clear();
    Index shared = 0;
    for (const Entry& entry : matrix_.row(k)) {
      pairs_.push_back({problem_.bounds(entry.col), dense_[entry.col], entry.value});
      shared += dense_[entry.col] != 0 ? 1 : 0;
    }
    for (const Entry& entry : matrix_.row(i)) dense_[entry.col] = 0;
    return shared == matrix_.row_size(i);
  }

  /// The best weight cancels some column; for columns bounded on one side it is an extreme ratio.
  void drop_implied_sides(Index weak, Part a, Index strong, Part b) {
    if (problem_.sides(weak).is_point()) return;
    Interval weights{kInfinity, -kInfinity};
    for (const Pair& pair : pairs_) {
      if (pair.shorter == 0) continue;
      weights.lower = std::min(weights.lower, pair.*a / pair.*b);
      weights.upper = std::max(weights.upper, pair.*a / pair.*b);
    }
    for (const double weight : {weights.lower, weights.upper}) {
      if (!std::isnormal(weight)) return;
      for (const double direction : {-1.0, 1.0}) {
        const double side = problem_.sides(weak).end(direction);
        if (!is_finite(side)) continue;
        const auto reach = reach_of(weight * problem_.sides(strong).end(direction * weight), a, b,
                                    weight, direction);
        if (!reach || direction * (*reach - side) > problem_.margin(kTouch, weak, side)) continue;
        problem_.drop_side(weak, direction);
        problem_.count(PresolveRule::dominated_row);
        if (!problem_.rows().contains(weak)) return;
      }
      if (weights.is_point()) return;
    }
  }

  /// `start` plus the most of (a − weight × b)·x in `direction`, if that is finite. Infinities stay
  /// out of long doubles, where they cost hundreds of cycles.
  [[nodiscard]] std::optional<long double> reach_of(double start, Part a, Part b, double weight,
                                                    double direction) const {
    if (!std::isfinite(start)) return std::nullopt;
    long double reach = start;
    for (const Pair& pair : pairs_) {
      const double difference = clean_sum(pair.*a, -weight * pair.*b);
      if (difference == 0) continue;
      const double term = difference * pair.bounds.end(direction * difference);
      if (!std::isfinite(term)) return std::nullopt;
      reach += term;
    }
    return reach;
  }

  Problem& problem_;
  const Matrix& matrix_;
  std::vector<std::uint64_t> signatures_;  ///< A bit for each column, modulo a prime.
  std::vector<double> dense_;
  std::vector<Pair> pairs_;
  std::int64_t work_left_;
};

}  // namespace

void drop_dominated_rows(Problem& problem) {
  DominatedRows(problem).run();
}

}  // namespace infimum::lp::presolve
