// Adds a multiple of an equality to another row, where that cancels several entries and adds fewer.
//
// An optimal basis of the result may need some pivots to become one of the model, so the pass first
// counts what it would gain, and does nothing for little.
#include <optional>

#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

constexpr Index kLeastCancelled = 2;  ///< Net of the fill.
constexpr double kLeastGainShare = 0.05;
/// Entries that the search may visit for each of the model's, and for each that it could cancel.
constexpr double kSearchPerEntry = 0.5;
constexpr std::int64_t kVisitsPerGain = 20;
/// A larger or smaller multiple would drown the numbers of one of the rows.
constexpr double kMostMultiple = 1e3;

class Sparsifier {
 public:
  explicit Sparsifier(Problem& problem)
      : problem_(problem), matrix_(problem.matrix()), equality_(problem.cols().total()) {}

  void run() {
    std::vector<std::pair<Index, Index>> pairs;
    auto visits = static_cast<std::int64_t>(kSearchPerEntry * matrix_.nonzeros());
    std::vector<Index> gains(problem_.rows().total());
    std::int64_t total = 0;
    for (const Index i : problem_.rows().members()) {
      if (visits < 0 || problem_.should_stop()) break;
      if (!problem_.sides(i).is_point() || matrix_.row_size(i) <= kLeastCancelled) continue;
      const Index shortest = load(i);
      visits -= matrix_.col_size(shortest);
      for (const Entry& entry : matrix_.col(shortest)) {
        if (entry.row == i || matrix_.row_size(entry.row) < matrix_.row_size(i) || visits < 0)
          continue;
        visits -= matrix_.row_size(entry.row);
        const Index gain = std::min(cancellation(i, entry.row).gain,
                                    matrix_.row_size(entry.row) - gains[entry.row]);
        if (gain < kLeastCancelled) continue;
        pairs.emplace_back(i, entry.row);
        gains[entry.row] += gain;
        total += gain;
        visits += kVisitsPerGain * gain;
      }
      unload(i);
    }
    if (static_cast<double>(total) < kLeastGainShare * matrix_.nonzeros()) return;
    for (const auto& [i, target] : pairs) {
      if (problem_.should_stop()) return;
      load(i);
      const auto [gain, multiple] = cancellation(i, target);
      unload(i);
      if (gain < kLeastCancelled ||
          !problem_.sides(target).shifted(multiple * problem_.sides(i).lower).is_storable())
        continue;
      problem_.add_equality(i, target, multiple);
      problem_.count(PresolveRule::sparsification);
    }
  }

 private:
  struct Cancellation {
    Index gain = 0;
    double multiple = 0;
  };

  /// Returns its shortest column.
  Index load(Index i) {
    Index shortest = -1;
    for (const Entry& entry : matrix_.row(i)) {
      equality_[entry.col] = entry.value;
      const Index size = matrix_.col_size(entry.col);
      if (shortest < 0 || (size > 1 && size < matrix_.col_size(shortest)) ||
          matrix_.col_size(shortest) == 1)
        shortest = entry.col;
    }
    return shortest;
  }
  void unload(Index i) {
    for (const Entry& entry : matrix_.row(i)) equality_[entry.col] = 0;
  }

  /// With the multiple that cancels the most entries.
  Cancellation cancellation(Index i, Index target) {
    multiples_.clear();
    for (const Entry& entry : matrix_.row(target)) {
      if (equality_[entry.col] != 0) multiples_.push_back(-entry.value / equality_[entry.col]);
    }
    const auto shared = static_cast<Index>(multiples_.size());
    const Index fill = matrix_.row_size(i) - shared;
    // For less than half of the equality, this would be Gaussian elimination, with its errors.
    Cancellation best{.gain = (matrix_.row_size(i) - 1) / 2};
    if (shared - fill <= best.gain) return {};
    std::ranges::sort(multiples_);
    for (Index first = 0, end = 0; first < shared; first = end) {
      const double size = std::abs(multiples_[first]);
      for (++end; end < shared && multiples_[end] - multiples_[first] <= kValueCancellation * size;)
        ++end;
      if (end - first - fill > best.gain && size <= kMostMultiple && size * kMostMultiple >= 1)
        best = {end - first - fill, multiples_[first]};
    }
    return best.multiple != 0 ? best : Cancellation{};
  }

  Problem& problem_;
  const Matrix& matrix_;
  std::vector<double> equality_;  ///< By column.
  std::vector<double> multiples_;
};

}  // namespace

void sparsify_rows(Problem& problem) {
  Sparsifier(problem).run();
}

}  // namespace infimum::lp::presolve
