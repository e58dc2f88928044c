// The verdict on an answer from outside. Its author may have spent the tolerance where that matters
// most, so an answer that leans on the tolerance must also agree with one that we have proved.
#include <fmt/core.h>

#include "infimum/lp_solve.hpp"
#include "lp/check/integers.hpp"
#include "lp/check/scrutiny.hpp"

namespace infimum {
namespace lp {
namespace {

constexpr std::int64_t kConfirmingPivots = 1000;
constexpr std::int64_t kConfirmingNodes = 100'000;

bool needs_confirmation(const LinearProgram& lp, const Findings& findings) {
  if (findings.verdict == Verdict::rejected) return false;
  return !findings.is_accepted() || findings.needs_rounding || findings.may_hide_cost ||
         uses_tolerance(findings) || is_fragile(lp, findings);
}

/// Without `is_needed`, gives up after the few pivots that a right basis can call for.
LpResult reference_for(const LinearProgram& lp, const LpSolution& claim, double tolerance,
                       bool is_needed) {
  LpOptions options;
  options.relax = true;
  options.tolerance = std::clamp(tolerance, 1e-12, options.tolerance);
  LpResult reference;
  if (!claim.basis.empty()) {
    LpOptions brief = options;
    brief.max_iterations = kConfirmingPivots;
    reference = solve_from(lp, claim.basis, brief);
  }
  if (!is_definite(reference.status) && is_needed) reference = solve(lp, options);
  // A ray may be right by less than the tolerance.
  options.exact = is_needed && claim.status != Status::optimal &&
                  reference.status != claim.status && !reference.evidence.is_exact;
  return options.exact ? solve(lp, options) : reference;
}

/// An integer model whose relaxation is feasible has no short proof, so it takes another search.
LpEvidence confirm_infeasibility(const LinearProgram& lp) {
  LpOptions options;
  options.seed = 1;
  options.gap = kInfinity;
  options.node_limit = kConfirmingNodes;
  const LpResult second = solve(lp, options);
  if (second.status == Status::infeasible) return {.passed = true, .is_confirmed = true};
  return {.failure = second.x.empty()
                         ? "there is no ray, and a short search did not confirm the claim"
                         : "the model has a solution"};
}

}  // namespace
}  // namespace lp

LpEvidence check(const LinearProgram& lp, const LpSolution& solution, double tolerance) {
  validate(lp);
  if (lp::claims_integers(lp, solution) && solution.dual_ray.empty()) {
    return solution.status == Status::infeasible ? lp::confirm_infeasibility(lp)
                                                 : lp::check_integer_point(lp, solution, tolerance);
  }
  const lp::Findings findings = lp::examine(lp, solution, tolerance);
  LpEvidence evidence = findings.evidence;
  if (!lp::needs_confirmation(lp, findings)) return evidence;
  // A large model is solved from scratch only where the answer cannot pass without that.
  const bool is_needed = lp::is_modest(lp) || !findings.is_accepted() || findings.needs_rounding;
  const LpResult reference = lp::reference_for(lp, solution, tolerance, is_needed);
  if (!is_definite(reference.status)) return evidence;
  const std::string objection = lp::disagreement(lp, solution, reference, tolerance);
  evidence.passed = evidence.is_confirmed = objection.empty();
  evidence.failure = evidence.passed || evidence.failure.empty()
                         ? objection
                         : fmt::format("{}; {}", evidence.failure, objection);
  return evidence;
}

}  // namespace infimum
