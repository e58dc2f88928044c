#include "lp/check/scrutiny.hpp"

#include <fmt/core.h>

#include "lp/check/sum.hpp"

namespace infimum::lp {
namespace {

constexpr std::int64_t kTinySize = 1400;
constexpr std::int64_t kModestSize = 100'000;
/// The most risk that goes without an exact proof. It grows with the price of that proof.
constexpr double kTinyRisk = 1e-9;
constexpr double kInteriorRisk = 1e-2;
constexpr double kModestRisk = 0.1;
constexpr double kMostObjectiveRisk = 1e-2;
constexpr double kMostRayResidual = 1e-13;

std::int64_t model_size(const LinearProgram& lp) {
  return std::int64_t{lp.rows()} + lp.cols() + lp.matrix.nonzeros();
}

}  // namespace

bool is_tiny(const LinearProgram& lp) {
  return model_size(lp) <= kTinySize;
}

bool is_modest(const LinearProgram& lp) {
  return model_size(lp) <= kModestSize;
}

bool uses_tolerance(const Findings& findings) {
  return findings.error > 16 * kUlp;
}

bool is_fragile(const LinearProgram& lp, const Findings& findings) {
  if (!is_modest(lp)) return false;
  // Nearly dependent rows magnify an error without limit, however mild their numbers are.
  if (is_tiny(lp) ? uses_tolerance(findings) : findings.evidence.ray_residual > kMostRayResidual)
    return true;
  const bool is_interior = findings.evidence.is_relative;
  const double most_risk = is_interior ? kInteriorRisk : is_tiny(lp) ? kTinyRisk : kModestRisk;
  return findings.risk > most_risk || findings.objective_risk > kMostObjectiveRisk ||
         findings.needs_rounding || findings.may_hide_cost || findings.may_magnify_violation ||
         (is_interior ? is_tiny(lp) : findings.has_wrong_sign);
}

std::string disagreement(const LinearProgram& lp, const LpSolution& claim,
                         const LpSolution& reference, double tolerance) {
  if (reference.status != claim.status) {
    return reference.status == Status::optimal
               ? fmt::format("the model has the optimum {}", reference.objective)
               : fmt::format("the model is {}", to_string(reference.status));
  }
  if (claim.status != Status::optimal) return {};
  Objective best = objective_at(lp, reference.x);
  best.value = reference.objective;
  const double allowed = tolerance * best.scale();
  const double reached = objective_at(lp, claim.x).value;
  if (!(std::abs(claim.objective - best.value) <= allowed)) {
    return fmt::format("the optimum is {}, not {}", best.value, claim.objective);
  }
  if (!(std::abs(reached - best.value) <= allowed + 4 * kUlp * best.magnitude)) {
    return fmt::format("the optimum is {}, but x gives {}", best.value, reached);
  }
  return {};
}

}  // namespace infimum::lp
