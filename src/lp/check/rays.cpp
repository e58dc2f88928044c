// Checker: does the ray prove its claim? Neither measure depends on the units of the model.
#include "lp/check/checker.hpp"

namespace infimum::lp::checking {
namespace {

/// A ray is exact for a matrix whose entries differ from the model's by tolerance × this. A
/// tolerance above the default asks for a rougher optimum, and must not change the status.
constexpr double kRayShare = 1e-3;

}  // namespace

/// `neglected` is what the terms that were taken for rounding would have cost the margin.
void Checker::judge_ray(const Worst& worst, const Sum& margin, double neglected,
                        const std::string& no_proof) {
  LpEvidence& evidence = findings_.evidence;
  evidence.ray_residual =
      judge(Verdict::rejected, worst,
            std::max(std::min(tolerance_, LpOptions{}.tolerance) * kRayShare, kSolveShare));
  note_error(worst.error, variables_.bounds().spread());
  const double terms = margin.magnitude();
  evidence.ray_margin = terms > 0 ? (margin.value() - margin.slop()) / terms : 0;
  if (evidence.ray_margin > kStorageShare + worst.error) return;
  const bool may_hold = terms > 0 && margin.value() > -kSolveShare * (terms + neglected);
  fail(may_hold ? Verdict::doubtful : Verdict::rejected, no_proof);
}

/// With d = (-Aᵀw, w), every point has d·(x, Ax) = 0. If the bounds keep that sum above zero,
/// no point meets them.
void Checker::check_dual_ray() {
  if (!usable(solution_.dual_ray, "the dual ray", lp_.rows())) return;
  Worst worst;
  Sum least;
  double neglected = 0;
  for (Index v = 0; v < variables_.count(); ++v) {
    const double lower = variables_.lower(v);
    const double upper = variables_.upper(v);
    if (lower > upper) {
      findings_.evidence.ray_margin = 1;
      return;
    }
    const Sum dual = variables_.dual(solution_.dual_ray, 0, v);
    if (dual.magnitude() == 0) continue;
    const double bound = dual.value() > 0 ? lower : upper;
    const double share = (std::abs(dual.value()) + dual.slop()) / dual.magnitude();
    // Rounding must not be magnified by a distant bound, so it counts as if there were none.
    const bool is_rounding = share <= 8 * kSolveShare && !(dual.value() * bound > 0);
    if (is_finite_bound(bound) && !is_rounding) {
      least.add(dual, bound);
      continue;
    }
    worst.note(share, v, "needs a bound that it lacks for the ray to hold");
    for (const double end : {lower, upper}) {
      if (is_finite_bound(end)) neglected += dual.magnitude() * std::abs(end);
    }
    // A value that is bound to be large does magnify it.
    const double nearest = std::clamp(0.0, lower, upper);
    if (nearest != 0) least.add(dual, nearest);
  }
  judge_ray(worst, least, neglected, "the ray does not prove infeasibility");
}

void Checker::check_primal_ray() {
  const std::vector<double>& ray = solution_.primal_ray;
  if (!usable(ray, "the primal ray", lp_.cols())) return;
  const std::vector<Sum> direction = variables_.primal(ray);
  Worst worst;
  for (Index v = 0; v < variables_.count(); ++v) {
    const Sum& move = direction[v];
    if (move.magnitude() == 0) continue;
    for (const double side : {-1.0, 1.0}) {
      if (!is_finite_bound(side > 0 ? variables_.upper(v) : variables_.lower(v))) continue;
      worst.note((side * move.value() + move.slop()) / move.magnitude(), v,
                 "meets a bound along the ray");
    }
  }
  Sum gain;
  for (Index j = 0; j < lp_.cols(); ++j) gain.add(-sign_ * lp_.cost[j], ray[j]);
  judge_ray(worst, gain, 0, "the ray does not improve the objective");
}

}  // namespace infimum::lp::checking
