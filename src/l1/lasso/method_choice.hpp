// Which engine works on a lasso. Work is counted in about nanoseconds on one thread.
#pragma once

#include <array>
#include <optional>
#include <utility>

#include "l1/lasso/given_lasso.hpp"

namespace infimum::l1 {

/// A product with the whole matrix.
[[nodiscard]] double work_of_pass(const GivenLasso& given);

/// A product with one packed column, and an update by it.
[[nodiscard]] inline double work_of_column(double length, bool is_dense) {
  return 10 + (is_dense ? 0.4 : 1.0) * length;
}

/// The exact methods, `working_set` and `gram`, take work that is known beforehand. That of the
/// others depends on the conditioning. So they start where they are likely to be cheaper, and hand
/// back for good once they have spent what an exact method would have.
class MethodChoice {
 public:
  /// A method other than `automatic` gives way only if it fails.
  MethodChoice(const GivenLasso& given, LassoMethod wanted) : given_(given), wanted_(wanted) {}

  /// `lambdas_left` counts this one. Methods that failed at the last get another chance.
  /// `violators` columns should leave zero, if that is known to say something of the support.
  void begin_lambda(Index lambdas_left, Index violators) {
    violators_ = violators;
    lambdas_left_ = lambdas_left;
    is_ruled_out_ = {};
  }

  struct State {
    LassoMethod method;  ///< `automatic` if none has begun.
    std::vector<Index> support;
    double work;  ///< Of this method, at this lambda.
  };
  /// The method for the next iteration, or none if all have failed.
  [[nodiscard]] std::optional<LassoMethod> next(const State& state);
  /// What the present method may still spend at this lambda.
  [[nodiscard]] double work_left(const State& state) const;
  /// Whether a Gram matrix in single precision saves more than the passes that it then needs.
  [[nodiscard]] bool prefers_rough_gram() const;
  /// It ran out of room, or stalled.
  void rule_out(LassoMethod method) { is_ruled_out_[static_cast<std::size_t>(method)] = true; }

 private:
  [[nodiscard]] bool can_run(LassoMethod method, const State& state) const;
  /// For one of so many lambdas, to form the Gram matrix and make up for its precision.
  [[nodiscard]] double gram_work(bool is_rough, double lambdas) const;
  /// For one of so many lambdas; infinite if the method cannot run.
  [[nodiscard]] double expected_work(LassoMethod method, const State& state, double lambdas) const;
  /// The cheaper method and its work.
  [[nodiscard]] std::pair<double, LassoMethod> cheaper(LassoMethod one, LassoMethod other,
                                                       const State& state, double lambdas) const;

  const GivenLasso& given_;
  LassoMethod wanted_;
  std::array<bool, kLassoMethodNames.size()> is_ruled_out_{};
  Index lambdas_left_ = 1;
  Index violators_ = 0;
  bool has_handed_back_ = false;
};

[[nodiscard]] inline bool is_exact(LassoMethod method) {
  return method == LassoMethod::working_set || method == LassoMethod::gram;
}

}  // namespace infimum::l1
