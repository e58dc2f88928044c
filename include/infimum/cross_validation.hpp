// Chooses the lasso's lambda by how well a fit predicts rows that it has not seen.
//
// Lambda is not divided by the number of rows. So a fold that trains on a share of the rows, or of
// their sample weights, is solved at that share of each lambda.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "infimum/lasso.hpp"

namespace infimum {

/// The rows that one fit trains on, and those that test it. A row counts as often as it is listed.
struct Fold {
  std::vector<Index> training;
  std::vector<Index> test;
};

enum class LambdaRule { best, one_standard_error };
inline constexpr std::array<std::string_view, 2> kLambdaRuleNames{"best", "1se"};

struct CrossValidationOptions {
  /// The rows of positive weight are dealt into this many folds, whose sizes differ by at most one.
  int folds = 5;
  bool shuffle = true;
  int seed = 0;
  LambdaRule choose = LambdaRule::best;
  /// If there are any, these are the folds.
  std::vector<Fold> given_folds;

  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{"cv", "Choose lambda by cross-validation with this many folds", 2},
          self.folds);
    visit(OptionInfo{"shuffle", "Shuffle the rows before cutting them into folds"}, self.shuffle);
    visit(OptionInfo{"seed", "The seed of that shuffle"}, self.seed);
    visit(OptionInfo{.name = "choose",
                     .help = "Refit at the lambda of least error, or at the largest within one "
                             "standard error of that",
                     .choices = kLambdaRuleNames},
          self.choose);
  }
};

struct FoldResult {
  Status status = Status::optimal;  ///< Optimal only if the fold was proved so at every lambda.
  /// The weighted mean square of the test residuals at each lambda; NaN where a limit cut it short.
  std::vector<double> errors;
};

struct CrossValidation {
  /// Optimal only if every fold and the refit are.
  Status status = Status::numerical_trouble;
  std::vector<double> lambdas;  ///< In decreasing order.
  std::vector<FoldResult> folds;
  /// Over the folds, which count alike. NaN where one has no error.
  std::vector<double> mean_error;
  std::vector<double> standard_error;
  /// Places in `lambdas`: the least mean error, and the first within one standard error of that.
  /// There are none if no lambda has a mean error.
  std::optional<Index> best;
  std::optional<Index> one_standard_error;
  LassoResult fit;  ///< On all rows, at the chosen lambda, or else at the first.
  std::int64_t iterations = 0;
  double seconds = 0;
};

// Each fit runs on one thread, and the folds side by side, so the thread count changes no bit of
// the result. With an operator, a memory limit or several ranks, the folds take turns instead, each
// with all the threads. The time limit is for the whole run, and the iteration limit for each fit.
// Both throw InputError as lasso() does, and for a fold without weight to train on or to test.

[[nodiscard]] CrossValidation lasso_cv(const Matrix& a, std::span<const double> b,
                                       std::span<const double> lambdas,
                                       const CrossValidationOptions& validation = {},
                                       const LassoOptions& options = {},
                                       const Control& control = {});

/// The same for the `count` lambdas that lasso_path takes on all rows.
[[nodiscard]] CrossValidation lasso_cv(const Matrix& a, std::span<const double> b, Index count,
                                       const CrossValidationOptions& validation = {},
                                       const LassoOptions& options = {},
                                       const Control& control = {});

}  // namespace infimum
