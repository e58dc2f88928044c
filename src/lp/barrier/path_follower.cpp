#include "lp/barrier/path_follower.hpp"

#include <cmath>

#include "lp/barrier/starting_point.hpp"
#include "parallel/parallel_for.hpp"

namespace infimum::lp::barrier {
namespace {

/// A step may leave this share of the residuals as error, or this share of error(), within limits.
constexpr double kInexactShare = 0.05;
constexpr double kShareOfError = 1e-3;
constexpr double kNegligibleError = 1e-10;
constexpr double kGrossError = 1e-5;
/// A residual falls to no less than this share of μ, each relative to the start. If the model has
/// no interior, the duals grow as μ over the primal residual, and the other way round.
constexpr double kMostLead = 0.1;
/// Of the tolerance: a smaller residual is never in the way.
constexpr double kNegligibleShare = 0.03;
/// Products within this factor of the target need no correction.
constexpr double kCentralBand = 10;
/// A corrector aims to lengthen the step by this much, and must achieve this share of that.
constexpr double kAmbition = 0.25;
constexpr double kLeastGain = 0.1;
/// A step covers this share of the way to the boundary, and more if the product that stops it can
/// keep kKeptProduct of the mean.
constexpr double kLeastShare = 0.9;
constexpr double kMostShare = 1 - 1e-6;
constexpr double kKeptProduct = 0.1;

}  // namespace

void PathFollower::Limits::operator+=(const Limits& other) {
  if (other.primal.length < primal.length) primal = other.primal;
  if (other.dual.length < dual.length) dual = other.dual;
}

PathFollower::PathFollower(const BarrierForm& form, KktSolver& kkt, double tolerance,
                           TaskPool& pool)
    : form_(form),
      pool_(pool),
      kkt_(kkt),
      tolerance_(tolerance),
      point_(starting_point(form, kkt)),
      step_(form.zero_point()),
      trial_(form.zero_point()),
      residuals_(form),
      newton_(form, kkt, pool),
      changes_(form.pairs()) {
  for (const double b : form.b) rhs_size_ = std::max(rhs_size_, std::abs(b));
  for (const double c : form.c) cost_size_ = std::max(cost_size_, std::abs(c));
  residuals_.measure(form_, point_, pool_);
  first_primal_ = std::max(residuals_.primal, residuals_.mean_value);
  first_dual_ = std::max(residuals_.dual, residuals_.mean_dual);
  first_mu_ = residuals_.mu;
}

double PathFollower::share_left() const {
  return std::max({residuals_.primal / first_primal_, residuals_.dual / first_dual_,
                   residuals_.mu / first_mu_});
}

double PathFollower::error() const {
  const Residuals& r = residuals_;
  const double gap = std::max(r.primal_objective - r.dual_objective, r.mu * form_.pairs());
  if (!std::isfinite(r.primal_objective + r.dual_objective + r.mu)) return kInfinity;
  return std::max(
      {r.primal / rhs_size_, r.dual / cost_size_, gap / (1 + std::abs(r.primal_objective))});
}

PathFollower::Limits PathFollower::solve(Point& step, const Accuracy* wanted) {
  newton_.solve(changes_, step, wanted);
  return total_over<Limits>(pool_, form_.pairs(), [&](Index k, Limits& limits) {
    const auto shorten = [k](Limit& limit, double from, double change) {
      if (from + limit.length * change < 0) limit = {-from / change, k};
    };
    shorten(limits.primal, point_.values[k], step.values[k]);
    shorten(limits.dual, point_.duals[k], step.duals[k]);
  });
}

double PathFollower::mu_after(const Limits& limits) {
  const double primal = limits.primal_length();
  const double dual = limits.dual_length();
  const auto add = [&, primal, dual](Index k, double& sum) {
    sum += product_after(k, primal, dual);
  };
  return total_over<double>(pool_, form_.pairs(), add) / form_.pairs();
}

void PathFollower::improve_centrality(double target, Limits& limits) {
  for (int round = 0; round < kkt_.correctors(); ++round) {
    const double before = limits.primal_length() + limits.dual_length();
    if (before > 2 * kLeastShare) return;
    const double primal = std::min(limits.primal.length + kAmbition, 1.0);
    const double dual = std::min(limits.dual.length + kAmbition, 1.0);
    const double low = target / kCentralBand;
    const double high = target * kCentralBand;
    for_each_index(pool_, form_.pairs(), [&, primal, dual, low, high](Index k) {
      const double product = product_after(k, primal, dual);
      changes_[k] += std::max(std::min(std::max(product, low), high) - product, -high);
    });
    const Limits longer = solve(trial_);
    const double gain = longer.primal_length() + longer.dual_length() - before;
    if (!(gain > 0)) return;
    std::swap(step_, trial_);
    limits = longer;
    if (gain < kLeastGain * (primal + dual - before)) return;
  }
}

void PathFollower::move(const Limits& limits) {
  const double kept = kKeptProduct * mu_after(limits);
  const auto length = [&](const Limit& limit, const std::vector<double>& own,
                          const std::vector<double>& other, const std::vector<double>& other_step,
                          double other_length) {
    if (limit.pair < 0) return 1.0;
    const double product =
        own[limit.pair] * (other[limit.pair] + other_length * other_step[limit.pair]);
    const double share =
        product > 0 ? std::clamp(1 - kept / product, kLeastShare, kMostShare) : kLeastShare;
    return std::min(share * limit.length, 1.0);
  };
  const double primal =
      length(limits.primal, point_.values, point_.duals, step_.duals, limits.dual_length());
  const double dual =
      length(limits.dual, point_.duals, point_.values, step_.values, limits.primal_length());
  const Index first_y = form_.first_y();
  for_each_index(pool_, first_y + form_.a.rows, [&, primal, dual](Index k) {
    point_.values[k] += (k < first_y ? primal : dual) * step_.values[k];
  });
  for_each_index(pool_, form_.pairs(),
                 [&, dual](Index k) { point_.duals[k] += dual * step_.duals[k]; });
}

void PathFollower::step() {
  const double allowed = std::clamp(kShareOfError * error(), kNegligibleError, kGrossError);
  const Accuracy wanted{.primal = std::max(kInexactShare * residuals_.primal, allowed * rhs_size_),
                        .dual = std::max(kInexactShare * residuals_.dual, allowed * cost_size_)};
  newton_.factor(point_, residuals_, wanted);
  const double* v = point_.values.data();
  const double* z = point_.duals.data();
  for_each_index(pool_, form_.pairs(), [&](Index k) { changes_[k] = -v[k] * z[k]; });
  const Limits affine = solve(step_);

  const double centring = std::pow(std::min(mu_after(affine) / residuals_.mu, 1.0), 3);
  const double target = centring * residuals_.mu;
  for_each_index(pool_, form_.pairs(), [&, target](Index k) {
    changes_[k] += target - step_.values[k] * step_.duals[k];
  });
  const auto share = [&](double first, double now) {
    const double kept = kMostLead * first * target / first_mu_;
    return 1 - (kept < centring * now ? kept / now : centring);
  };
  newton_.remove_only(share(first_primal_, residuals_.primal), share(first_dual_, residuals_.dual));
  Limits limits = solve(step_, &wanted);
  improve_centrality(target, limits);
  newton_.relieve_blocking_nodes(step_, kNegligibleShare * tolerance_);
  move(limits);
  residuals_.measure(form_, point_, pool_);
}

}  // namespace infimum::lp::barrier
