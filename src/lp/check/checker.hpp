// Each measure has two limits. Within the first, an answer is accepted. Beyond the second, which is
// relative and generous to rounding, it is rejected. In between, doubles cannot tell.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lp/check/check.hpp"
#include "lp/check/variables.hpp"

namespace infimum::lp::checking {

/// The share of a sum's terms that storing them in doubles explains.
inline constexpr double kStorageShare = 4 * kUlp;
/// The share that the rounding errors of a solve without refinement may reach.
inline constexpr double kSolveShare = 64 * kUlp;
/// Errors up to tolerance × this × the terms are never grounds for rejection by themselves.
inline constexpr double kCancellationShare = 1e-5;

/// The largest of some errors, and where it is.
struct Worst {
  double error = 0;
  Index variable = 0;
  std::string_view fault;

  void note(double candidate, Index v, std::string_view what) {
    if (candidate > error) *this = {candidate, v, what};
    if (std::isnan(candidate)) *this = {kInfinity, v, what};
  }
};

class Checker {
 public:
  Checker(const LinearProgram& lp, const LpSolution& solution, double tolerance);
  Findings run() &&;
  Findings run_on_point() &&;

 private:
  struct DualErrors;

  /// Keeps the gravest verdict, with the first reason for it.
  void fail(Verdict verdict, const std::string& why);
  /// Fails if the error is beyond `limit`, and returns the error.
  double judge(Verdict verdict, const Worst& worst, double limit);
  /// Records an error that passes, and that the coefficients or `spread` could magnify.
  void note_error(double error, double spread = 1);
  bool usable(const std::vector<double>& values, std::string_view name, Index size);

  // point.cpp
  bool check_point();
  [[nodiscard]] double relative_error(Index v, double difference, double reference) const;
  void check_stated_activities();
  void check_basis();

  // duals.cpp
  void check_duals();
  [[nodiscard]] DualErrors measure_duals(const std::vector<bool>& is_forced) const;
  [[nodiscard]] double cost_of_mending() const;
  void check_objective(const DualErrors& errors);

  // rays.cpp
  void check_dual_ray();
  void check_primal_ray();
  void judge_ray(const Worst& worst, const Sum& margin, double neglected,
                 const std::string& no_proof);

  const LinearProgram& lp_;
  const LpSolution& solution_;
  double tolerance_;
  double sign_;
  Variables variables_;
  std::vector<Sum> point_;  ///< (x, Ax), with x inside its bounds.
  double violation_ = 0;    ///< The largest that rounding does not explain, in units of its row.
  Findings findings_;
};

}  // namespace infimum::lp::checking
