#include "lp/check/polish.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lp/check/derive.hpp"
#include "lp/check/variables.hpp"

namespace infimum::lp {
namespace {

constexpr std::array kDustSizes{1e-19, 1e-16, 1e-14, 1e-12, 1e-10, 1e-8};

void normalise(std::vector<double>& ray) {
  double largest = 0;
  for (const double entry : ray) largest = std::max(largest, std::abs(entry));
  if (largest == 0 || !std::isfinite(largest)) return;
  const int exponent = std::ilogb(largest);
  for (double& entry : ray) entry = std::ldexp(entry, -exponent);
}

bool drop_dust(std::vector<double>& ray, double size) {
  bool dropped = false;
  for (double& entry : ray) {
    if (entry == 0 || std::abs(entry) >= size) continue;
    entry = 0;
    dropped = true;
  }
  return dropped;
}

}  // namespace

Findings polish_and_check(const LinearProgram& lp, LpSolution& solution, double tolerance) {
  for (Index j = 0; j < std::ssize(solution.x); ++j) {
    solution.x[j] = checking::inside_bounds(lp, j, solution.x[j]);
  }
  derive_values(lp, solution);
  std::vector<double>& ray =
      solution.status == Status::infeasible ? solution.dual_ray : solution.primal_ray;
  normalise(ray);
  Findings findings = examine(lp, solution, tolerance);
  for (const double size : kDustSizes) {
    if (!findings.is_accepted() && drop_dust(ray, size))
      findings = examine(lp, solution, tolerance);
  }
  return findings;
}

}  // namespace infimum::lp
