#pragma once

#include <span>
#include <vector>

#include "infimum/cross_validation.hpp"

namespace infimum::l1 {

/// A fold as two weights for each row. Rows are left out by a weight of 0, so A is never copied.
struct FoldWeights {
  std::vector<double> training;
  std::vector<double> test;
  double training_share = 0;  ///< Of the weight of all rows.
};

class Folds {
 public:
  /// Throws InputError for bad weights, or more folds than rows of positive weight.
  Folds(Index rows, std::span<const double> sample_weights, const CrossValidationOptions& options);

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] FoldWeights weights(Index fold) const;

 private:
  void deal(const CrossValidationOptions& options);
  void check(std::span<const Index> rows, std::size_t fold, const char* role) const;

  std::vector<double> weights_;
  std::span<const Fold> given_;
  Index size_;
  std::vector<Index> fold_of_;  ///< Without given folds, the one that tests each row.
};

}  // namespace infimum::l1
