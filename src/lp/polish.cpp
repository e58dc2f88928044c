#include "lp/polish.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lp/check.hpp"
#include "lp/derive.hpp"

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

bool clamp_into_bounds(const LinearProgram& lp, std::vector<double>& x) {
  bool moved = false;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double inside = std::min(std::max(x[j], lp.col_lower[j]), lp.col_upper[j]);
    moved = moved || inside != x[j];
    x[j] = inside;
  }
  return moved;
}

}  // namespace

LpEvidence polish_and_check(const LinearProgram& lp, LpSolution& solution, double tolerance) {
  std::vector<double>& ray =
      solution.status == Status::infeasible ? solution.dual_ray : solution.primal_ray;
  normalise(ray);
  LpEvidence evidence = check_valid(lp, solution, tolerance);
  if (evidence.primal_residual > tolerance && clamp_into_bounds(lp, solution.x)) {
    derive_values(lp, solution);
    evidence = check_valid(lp, solution, tolerance);
  }
  for (const double size : kDustSizes) {
    if (!evidence.passed && drop_dust(ray, size)) evidence = check_valid(lp, solution, tolerance);
  }
  return evidence;
}

}  // namespace infimum::lp
