// An equality that is a combination of others, right-hand side included, is dropped. Gaussian
// elimination finds them, shortest row first, for as long as its budget lasts. One whose
// right-hand side disagrees stays, as part of the proof of infeasibility.
#include <algorithm>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

/// Entries to update: this many for each of the rows under suspicion, and kLeastWork more.
constexpr std::int64_t kWorkPerEntry = 4;
constexpr std::int64_t kLeastWork = 2000;
/// Stricter than elsewhere, since nothing checks this elimination but the final answer.
constexpr double kStrictThreshold = 0.1;

class DependentEqualities {
 public:
  explicit DependentEqualities(Problem& problem)
      : problem_(problem), matrix_(problem.matrix()), uses_(problem.cols().total(), 0) {}

  void run() {
    std::vector<Index> rows = suspects();
    if (rows.empty()) return;
    std::stable_sort(rows.begin(), rows.end(),
                     [&](Index a, Index b) { return matrix_.row_size(a) < matrix_.row_size(b); });
    for (const Index i : rows) work_left_ += kWorkPerEntry * matrix_.row_size(i);
    dense_.assign(uses_.size(), 0.0);
    pivot_of_.assign(uses_.size(), -1);
    for (const Index i : rows) {
      if (problem_.should_stop() || !eliminate(i)) return;
      if (store_remainder() || side_ != 0) continue;
      problem_.drop_row(i);
      problem_.count(PresolveRule::dependent_equality);
    }
  }

 private:
  /// An eliminated row, divided by its pivot.
  struct Pivot {
    Index col;
    std::size_t begin;
    std::size_t end;
    double side;
  };

  /// The equalities, less those that are independent for having a column to themselves.
  std::vector<Index> suspects() {
    std::vector<Index> rows;
    std::vector<bool> is_suspect(problem_.rows().total(), false);
    for (const Index i : problem_.rows().members()) {
      if (!problem_.sides(i).is_point()) continue;
      rows.push_back(i);
      is_suspect[i] = true;
      for (const Entry& entry : matrix_.row(i)) ++uses_[entry.col];
    }
    std::vector<Index> lone;
    for (const Index j : problem_.cols().members()) {
      if (uses_[j] == 1) lone.push_back(j);
    }
    while (!lone.empty()) {
      const Index j = lone.back();
      lone.pop_back();
      if (uses_[j] == 0) continue;
      for (const Entry& owner : matrix_.col(j)) {
        if (!is_suspect[owner.row]) continue;
        is_suspect[owner.row] = false;
        for (const Entry& entry : matrix_.row(owner.row)) {
          if (--uses_[entry.col] == 1) lone.push_back(entry.col);
        }
      }
    }
    std::erase_if(rows, [&](Index i) { return !is_suspect[i]; });
    return rows;
  }

  void add(Index j, double change) {
    if (dense_[j] == 0) {
      if (pivot_of_[j] >= 0) {
        due_.push(pivot_of_[j]);
      } else {
        pattern_.push_back(j);
      }
    }
    dense_[j] = clean_sum(dense_[j], change);
  }

  /// Leaves what the pivots do not explain of row i in dense_ and side_. False if out of budget.
  bool eliminate(Index i) {
    pattern_.clear();
    side_ = problem_.sides(i).lower;
    for (const Entry& entry : matrix_.row(i)) {
      --uses_[entry.col];
      add(entry.col, entry.value);
    }
    while (!due_.empty() && work_left_ >= 0) {
      const Pivot& pivot = pivots_[due_.top()];
      due_.pop();
      const double multiple = -std::exchange(dense_[pivot.col], 0.0);
      if (multiple == 0) continue;
      side_ = clean_sum(side_, multiple * pivot.side);
      for (std::size_t k = pivot.begin; k < pivot.end; ++k) {
        add(terms_[k].index, multiple * terms_[k].value);
      }
      work_left_ -= static_cast<std::int64_t>(pivot.end - pivot.begin) + 1;
    }
    return due_.empty();
  }

  /// Makes a pivot of the remainder, in the column that the fewest later rows use. False if none.
  bool store_remainder() {
    double largest = 0;
    for (const Index j : pattern_) largest = std::max(largest, std::abs(dense_[j]));
    if (largest == 0) return false;
    Index col = -1;
    for (const Index j : pattern_) {
      if (std::abs(dense_[j]) < kStrictThreshold * largest) continue;
      if (col < 0 || uses_[j] < uses_[col]) col = j;
    }
    const double divisor = std::exchange(dense_[col], 0.0);
    const std::size_t begin = terms_.size();
    for (const Index j : pattern_) {
      if (dense_[j] != 0) terms_.push_back({j, std::exchange(dense_[j], 0.0) / divisor});
    }
    pivot_of_[col] = static_cast<Index>(pivots_.size());
    pivots_.push_back({col, begin, terms_.size(), side_ / divisor});
    return true;
  }

  Problem& problem_;
  const Matrix& matrix_;
  std::vector<Index> uses_;  ///< By column: the suspect rows still to come that hold it.
  std::vector<Index> pivot_of_;
  std::vector<Pivot> pivots_;
  std::vector<StackTerm> terms_;
  std::vector<double> dense_;
  std::vector<Index> pattern_;
  std::priority_queue<Index, std::vector<Index>, std::greater<>> due_;
  double side_ = 0;
  std::int64_t work_left_ = kLeastWork;
};

}  // namespace

void drop_dependent_equalities(Problem& problem) {
  DependentEqualities(problem).run();
}

}  // namespace infimum::lp::presolve
