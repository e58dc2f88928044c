#include "lp/check/check.hpp"

#include <fmt/core.h>

#include "lp/check/checker.hpp"

namespace infimum::lp {
namespace checking {

Checker::Checker(const LinearProgram& lp, const LpSolution& solution, double tolerance)
    : lp_(lp),
      solution_(solution),
      tolerance_(tolerance),
      sign_(lp.sense == Sense::minimize ? 1 : -1),
      variables_(lp) {}

Findings Checker::run() && {
  switch (solution_.status) {
    case Status::optimal:
      if (check_point()) check_duals();
      break;
    case Status::infeasible:
      check_dual_ray();
      break;
    case Status::unbounded:
      if (check_point()) check_primal_ray();
      break;
    default:
      fail(Verdict::rejected,
           fmt::format("the status {} is no answer", to_string(solution_.status)));
  }
  findings_.evidence.passed = findings_.is_accepted();
  return std::move(findings_);
}

Findings Checker::run_on_point() && {
  check_point();
  findings_.evidence.passed = findings_.is_accepted();
  return std::move(findings_);
}

void Checker::fail(Verdict verdict, const std::string& why) {
  if (verdict <= findings_.verdict) return;
  findings_.verdict = verdict;
  findings_.evidence.failure = why;
}

void Checker::note_error(double error, double spread) {
  findings_.error = std::max(findings_.error, error);
  findings_.risk =
      std::max(findings_.risk, (error + kUlp) * std::max(spread, variables_.entries().spread()));
}

double Checker::judge(Verdict verdict, const Worst& worst, double limit) {
  if (worst.error > limit) {
    fail(verdict, fmt::format("{} {} (error {:.2e})", variables_.name(worst.variable), worst.fault,
                              worst.error));
  }
  return worst.error;
}

bool Checker::usable(const std::vector<double>& values, std::string_view name, Index size) {
  if (std::ssize(values) != size) {
    fail(Verdict::rejected,
         fmt::format("{} has {} entries, but needs {}", name, values.size(), size));
    return false;
  }
  if (!std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); })) {
    fail(Verdict::rejected, fmt::format("{} is not finite", name));
    return false;
  }
  return true;
}

}  // namespace checking

Findings examine(const LinearProgram& lp, const LpSolution& solution, double tolerance) {
  return checking::Checker(lp, solution, tolerance).run();
}

Findings examine_point(const LinearProgram& lp, std::vector<double> x, double tolerance) {
  return checking::Checker(lp, {.x = std::move(x)}, tolerance).run_on_point();
}

Objective objective_at(const LinearProgram& lp, const std::vector<double>& x) {
  Sum sum(lp.offset);
  double largest = 0;
  for (Index j = 0; j < lp.cols(); ++j) {
    largest = std::max(largest, std::abs(lp.cost[j]));
    const double value = checking::inside_bounds(lp, j, x[j]);
    if (value != 0) sum.add(lp.cost[j], value);
  }
  return {sum.value(), sum.magnitude(), largest > 0 ? std::min(largest, 1.0) : 1.0};
}

}  // namespace infimum::lp
