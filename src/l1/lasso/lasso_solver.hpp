#pragma once

#include <optional>

#include "l1/lasso/dual_active_set.hpp"
#include "l1/lasso/engine.hpp"
#include "l1/lasso/lasso_bounds.hpp"
#include "l1/lasso/method_choice.hpp"

namespace infimum::l1 {

/// Solves one lambda after another, each from the answer before it. Lambdas are the caller's.
class LassoSolver {
 public:
  /// Throws InputError and Halt.
  LassoSolver(L1Context& context, const Matrix& a, In b, const LassoOptions& options,
              bool is_unpenalised);

  /// The least lambda at which every penalised coefficient is zero. Ask before the first solve.
  /// Throws Halt.
  [[nodiscard]] double highest_lambda();
  /// `lambdas_left` counts this one, and only guides the choice of method.
  [[nodiscard]] LassoResult solve(double given_lambda, Index lambdas_left);

 private:
  [[nodiscard]] const Vector& x() const { return engine_ ? engine_->x() : idle_x_; }
  void take_start(Vector start);
  void change_to(LassoMethod method);

  /// Empty if doubles cannot prove a point.
  [[nodiscard]] std::optional<LassoResult> in_doubles(Index lambdas_left);
  struct Outcome {
    std::optional<LassoResult> result;
    bool is_final = false;  ///< No other method in doubles would do better.
  };
  /// Iterates until there is a result, or the method is to change.
  [[nodiscard]] Outcome by_engine();
  /// Updates the bounds, and returns the result if the present point passes the check.
  [[nodiscard]] std::optional<LassoResult> judge();
  /// The penalty for the next iteration, at a stage on the way down to lambda.
  [[nodiscard]] const Penalty& next_penalty();
  [[nodiscard]] LassoResult in_double_double();
  /// Of the point that doubles have found.
  [[nodiscard]] LassoResult check_in_double_double(DoubleDouble bound) const;

  L1Context& context_;
  GivenLasso given_;
  LassoProblem problem_;
  MethodChoice choice_;
  LassoMethod method_ = LassoMethod::automatic;
  std::unique_ptr<Engine> engine_;
  Vector idle_x_;  ///< While there is no engine.
  Fit fit_;
  std::optional<DualActiveSet> dual_set_;  ///< Takes over for good once doubles fail.

  // These belong to the present lambda.
  double lambda_ = 0;
  double stage_ = 0;
  Penalty penalty_;
  Penalty engines_penalty_;
  Bounds bounds_;
  double best_dual_ = 0;
};

}  // namespace infimum::l1
