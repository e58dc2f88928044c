#include "l1/validation/folds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/random.hpp"
#include "infimum/error.hpp"

namespace infimum::l1 {

Folds::Folds(Index rows, std::span<const double> sample_weights,
             const CrossValidationOptions& options)
    : weights_(sample_weights.begin(), sample_weights.end()),
      given_(options.given_folds),
      size_(given_.empty() ? options.folds : static_cast<Index>(given_.size())) {
  if (weights_.empty()) weights_.assign(rows, 1);
  if (std::ssize(weights_) != rows ||
      !std::ranges::all_of(weights_, [](double w) { return w >= 0 && std::isfinite(w); })) {
    throw InputError(fmt::format(
        "there must be a finite sample weight of 0 or more for each of the {} rows", rows));
  }
  if (given_.empty()) deal(options);
  for (std::size_t k = 0; k < given_.size(); ++k) {
    check(given_[k].training, k, "training");
    check(given_[k].test, k, "test");
  }
}

void Folds::deal(const CrossValidationOptions& options) {
  std::vector<Index> order;
  for (Index i = 0; i < std::ssize(weights_); ++i) {
    if (weights_[i] > 0) order.push_back(i);
  }
  const auto count = static_cast<Index>(order.size());
  if (size_ > count) {
    throw InputError(fmt::format("{} folds need as many rows of positive weight, but there are {}",
                                 size_, count));
  }
  Random random(options.seed);
  for (Index k = 0; options.shuffle && k < count; ++k) {
    std::swap(order[k], order[random.below(k + 1)]);
  }
  // The first folds get the spare rows, as in scikit-learn's KFold.
  fold_of_.assign(weights_.size(), 0);
  for (Index fold = 0, next = 0; fold < size_; ++fold) {
    const Index end = next + count / size_ + (fold < count % size_ ? 1 : 0);
    for (; next < end; ++next) fold_of_[order[next]] = fold;
  }
}

void Folds::check(std::span<const Index> rows, std::size_t fold, const char* role) const {
  bool has_weight = false;
  for (const Index row : rows) {
    if (row < 0 || row >= std::ssize(weights_)) {
      throw InputError(fmt::format("fold {} has the {} row {}, but the rows are 0 to {}", fold + 1,
                                   role, row, std::ssize(weights_) - 1));
    }
    has_weight = has_weight || weights_[row] > 0;
  }
  if (!has_weight) {
    throw InputError(fmt::format("fold {} has no {} row of positive weight", fold + 1, role));
  }
}

FoldWeights Folds::weights(Index fold) const {
  FoldWeights own{std::vector<double>(weights_.size()), std::vector<double>(weights_.size())};
  for (std::size_t i = 0; i < fold_of_.size(); ++i) {
    (fold_of_[i] == fold ? own.test : own.training)[i] = weights_[i];
  }
  if (!given_.empty()) {
    for (const Index row : given_[fold].training) own.training[row] += weights_[row];
    for (const Index row : given_[fold].test) own.test[row] += weights_[row];
  }
  own.training_share = std::accumulate(own.training.begin(), own.training.end(), 0.0) /
                       std::accumulate(weights_.begin(), weights_.end(), 0.0);
  return own;
}

}  // namespace infimum::l1
