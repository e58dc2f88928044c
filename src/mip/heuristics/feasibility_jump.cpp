// Minimises a weighted sum of the rows' violations, one column at a time. A column's move is to the
// value that is best with the others held. At a local minimum the broken rows gain weight.
#include <algorithm>

#include "mip/heuristics/heuristics.hpp"

namespace infimum::mip {
namespace {

constexpr int kSampledColumns = 25;
constexpr double kWorkPerJumpEntry = 8;
constexpr double kJumpTolerance = 1e-7;
/// Costs only break ties among moves.
constexpr double kCostWeight = 1e-3;
/// A column rests for so many moves before it may go back.
constexpr int kTabuMoves = 5;

class Jumper {
 public:
  Jumper(Worker& worker, std::vector<double> x)
      : worker_(worker),
        model_(worker.model()),
        x_(std::move(x)),
        activities_(model_.rows()),
        weights_(model_.rows()),
        units_(model_.rows()),
        places_(model_.rows(), -1),
        rests_until_(2 * static_cast<std::size_t>(model_.cols())) {
    for (Index j = 0; j < model_.cols(); ++j) {
      if (model_.is_integer[j] != 0) x_[j] = std::rint(x_[j]);
      x_[j] = std::clamp(x_[j], worker.domain.lower(j), worker.domain.upper(j));
      largest_cost_ = std::max(largest_cost_, std::abs(model_.lp.cost[j]));
    }
    for (Index i = 0; i < model_.rows(); ++i) {
      double largest = kEpsilon;
      for_each_entry(model_.by_row, i, [&](Index j, double value) {
        activities_[i] += value * x_[j];
        largest = std::max(largest, std::abs(value));
      });
      weights_[i] = units_[i] = 1 / largest;
      classify(i);
    }
  }

  void run(double most_work) {
    for (; !broken_.empty() && work_ < most_work; ++moves_) {
      if (moves_ % 1024 == 0) worker_.shared.monitor.halt_if_expired();
      Move best = sample();
      if (best.gain <= 0) {
        for (const Index i : broken_) weights_[i] += units_[i];
        work_ += 2.0 * static_cast<double>(broken_.size());
      }
      if (best.col >= 0) apply(best);
    }
    worker_.side_work += work_;
    if (broken_.empty()) worker_.offer(std::move(x_));
  }

 private:
  struct Move {
    Index col = -1;
    double step = 0;
    double gain = -kInfinity;
  };

  [[nodiscard]] double violation(Index i, double activity) const {
    return std::max({model_.lp.row_lower[i] - activity, activity - model_.lp.row_upper[i], 0.0});
  }

  void classify(Index i) {
    const bool is_broken = violation(i, activities_[i]) > kJumpTolerance;
    if (is_broken == (places_[i] >= 0)) return;
    if (is_broken) {
      places_[i] = static_cast<Index>(broken_.size());
      broken_.push_back(i);
      return;
    }
    places_[broken_.back()] = places_[i];
    broken_[places_[i]] = broken_.back();
    broken_.pop_back();
    places_[i] = -1;
  }

  /// The sum is convex along the side, so the best step is the breakpoint where its slope turns.
  /// If it rises from the start, the step is the one that mends the row at hand, `needed`.
  double best_step(Index side, double needed) {
    const Index j = col_of(side);
    const double room = -worker_.domain.bound(opposite(side)) - value_of(side, x_);
    if (model_.is_integer[j] != 0 && room <= 1) return room;
    double slope = 0;
    breakpoints_.clear();
    for_each_entry(model_.lp.matrix, j, [&](Index i, double value) {
      const double rate = sign_of(side) * value;
      const double weight = weights_[i] * std::abs(rate);
      const double to_lower = (model_.lp.row_lower[i] - activities_[i]) / rate;
      const double to_upper = (model_.lp.row_upper[i] - activities_[i]) / rate;
      slope -= weight;
      for (const double step : {to_lower, to_upper}) {
        if (step <= kEpsilon) {
          slope += weight;
        } else if (step < room) {
          breakpoints_.emplace_back(step, weight);
        }
      }
    });
    std::ranges::sort(breakpoints_);
    double step = needed;
    for (const auto& [at, weight] : breakpoints_) {
      if (slope >= 0) break;
      step = at;
      slope += weight;
    }
    if (slope < -kEpsilon && room < kInfinity) step = room;
    return std::min(model_.is_integer[j] != 0 ? std::ceil(step - kEpsilon) : step, room);
  }

  Move evaluate(Index side, double needed) {
    const Index j = col_of(side);
    work_ += 10;
    if (rests_until_[side] > moves_) return {};
    Move move{j, sign_of(side) * best_step(side, needed), 0};
    if (move.step == 0) return {};
    work_ += kWorkPerJumpEntry * model_.lp.matrix.length(j) * (model_.is_integer[j] != 0 ? 0.5 : 3);
    for_each_entry(model_.lp.matrix, j, [&](Index i, double value) {
      move.gain += weights_[i] * (violation(i, activities_[i]) -
                                  violation(i, activities_[i] + value * move.step));
    });
    move.gain -= kCostWeight * model_.lp.cost[j] * sign_of(side) / largest_cost_;
    return move;
  }

  /// Among the columns of a few broken rows.
  Move sample() {
    Move best;
    const SparseMatrix& a = model_.by_row;
    for (int tried = 0; tried < kSampledColumns && best.gain <= 0;) {
      const Index i = broken_[worker_.random.below(static_cast<Index>(broken_.size()))];
      const bool is_high = activities_[i] > model_.lp.row_upper[i];
      const Index count = std::min(a.length(i), kSampledColumns);
      const Index first = worker_.random.below(a.length(i));
      for (Index t = 0; t < count; ++t) {
        const Index k = a.start[i] + (first + t) % a.length(i);
        const Move move = evaluate(side_of(a.index[k], is_high == (a.value[k] > 0)),
                                   violation(i, activities_[i]) / std::abs(a.value[k]));
        if (move.gain > best.gain) best = move;
      }
      tried += count + 1;
      work_ += 30;
    }
    return best;
  }

  void apply(const Move& move) {
    x_[move.col] += move.step;
    rests_until_[side_of(move.col, move.step > 0)] = moves_ + 2 + worker_.random.below(kTabuMoves);
    for_each_entry(model_.lp.matrix, move.col, [&](Index i, double value) {
      activities_[i] += value * move.step;
      classify(i);
    });
  }

  Worker& worker_;
  const Model& model_;
  std::vector<double> x_;
  std::vector<double> activities_;
  std::vector<double> weights_;
  std::vector<double> units_;
  std::vector<Index> broken_;
  std::vector<Index> places_;              ///< Of each row among the broken, or -1.
  std::vector<std::int64_t> rests_until_;  ///< By side.
  std::vector<std::pair<double, double>> breakpoints_;
  double largest_cost_ = kEpsilon;
  std::int64_t moves_ = 0;
  double work_ = 0;
};

}  // namespace

void feasibility_jump(Worker& worker, std::vector<double> x, double most_work) {
  Jumper(worker, std::move(x)).run(most_work);
}

}  // namespace infimum::mip
