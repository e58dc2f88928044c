#include "mip/search/worker.hpp"

#include "mip/domain/conflict.hpp"

namespace infimum::mip {
namespace {

constexpr double kLeastReducedCost = 1e-6;
/// What a reduced cost may be off by, as a share of it.
constexpr double kReducedCostError = 1e-7;
constexpr double kProofWorkPerNonzero = 6;
constexpr double kOfferWorkPerNonzero = 100;
/// A count adds up the errors of many columns.
constexpr double kCountTolerance = 1e-3;

std::vector<Index> fractional_among(const std::vector<Index>& cols, const std::vector<double>& x,
                                    const Domain& domain, double tolerance) {
  std::vector<Index> found;
  for (const Index j : cols) {
    if (!is_whole(x[j], tolerance) && x[j] > domain.lower(j) && x[j] < domain.upper(j))
      found.push_back(j);
  }
  return found;
}

}  // namespace

Worker::Worker(const Shared& common, Domain bounds, Relaxation lp, Incumbent best,
               Pseudocosts history, std::uint32_t seed)
    : shared(common),
      domain(std::move(bounds)),
      relaxation(std::move(lp)),
      incumbent(std::move(best)),
      pseudocosts(std::move(history)),
      random(seed),
      side_work(-domain.work()) {
  domain.set_cutoff(incumbent.cutoff());
}

Worker Worker::copy() {
  Domain bounds = domain;
  bounds.backtrack(0);
  Relaxation lp = relaxation.copy(bounds);
  const auto seed = static_cast<std::uint32_t>(random.below(1 << 30));
  Worker other(shared, std::move(bounds), std::move(lp), incumbent, pseudocosts, seed);
  other.freedoms = freedoms;
  other.implications = implications;
  return other;
}

void Worker::absorb(const Worker& other) {
  adopt(other.incumbent);
  adopt(other.lessons);
  side_iterations += other.iterations();
}

bool Worker::propagate() {
  if (domain.propagate()) return true;
  shared.witness.check_region(
      domain.bounds(), domain.failure() == Domain::kDecision ? -kInfinity : incumbent.cutoff(),
      "propagation");
  learn(analyse_conflict(domain));
  return false;
}

bool Worker::decide(Literal literal) {
  domain.open_level();
  domain.impose(literal);
  return propagate();
}

Status Worker::solve(SolveLimits limits) {
  limits.cutoff = std::min(limits.cutoff, incumbent.cutoff());
  relaxation.follow(domain);
  const Status status = relaxation.solve(limits);
  if (on_work) on_work(work());
  shared.witness.check_region(domain.bounds(), std::min(relaxation.bound(), incumbent.cutoff()),
                              "the relaxation's bound");
  if ((status == Status::infeasible || relaxation.bound() > incumbent.cutoff()) &&
      domain.level() > 0) {
    side_work += kProofWorkPerNonzero * relaxation.program().matrix.nonzeros();
    learn(analyse_conflict(domain, relaxation.proof(incumbent.cutoff())));
  }
  return status;
}

void Worker::learn(std::optional<Clause> clause) {
  if (!clause) return;
  shared.witness.check_clause(*clause, incumbent.cutoff(), "a conflict");
  store(*clause);
  lessons.clauses.push_back(std::move(*clause));
}

void Worker::store(const Clause& clause) {
  pseudocosts.blame(clause);
  if (clause.size() == 1) impose_globally(clause.front());
  domain.add_clause(clause);
}

void Worker::observe(const Pseudocosts::Observation& seen) {
  pseudocosts.observe(seen);
  lessons.observations.push_back(seen);
}

void Worker::adopt(const Lessons& others) {
  for (const Clause& clause : others.clauses) store(clause);
  for (const Pseudocosts::Observation& seen : others.observations) pseudocosts.observe(seen);
}

void Worker::adopt(const Incumbent& other) {
  if (incumbent.merge(other)) domain.set_cutoff(incumbent.cutoff());
}

bool Worker::return_to_root() {
  domain.backtrack(0);
  domain.forget_clauses();
  for (const Literal& literal : std::exchange(waiting_, {})) {
    shared.witness.check_clause({&literal, 1}, incumbent.cutoff(), "a global bound");
    domain.impose(literal);
  }
  domain.set_cutoff(incumbent.cutoff());
  return propagate();
}

std::vector<Index> Worker::fractional(const std::vector<double>& x) const {
  return fractional_among(model().integers, x, domain, kTolerance);
}

std::vector<Index> Worker::fractional_counts(const std::vector<double>& x) const {
  return fractional_among(model().counts, x, domain, kCountTolerance);
}

std::optional<double> Worker::offer(std::vector<double> x) {
  for (const Index j : model().integers) x[j] = std::rint(x[j]);
  side_work += kOfferWorkPerNonzero * model().lp.matrix.nonzeros();
  const std::optional<double> objective = incumbent.offer(std::move(x));
  domain.set_cutoff(incumbent.cutoff());
  return objective;
}

bool Worker::prunes(double bound) {
  if (!incumbent.closes_gap(bound)) return false;
  if (bound < incumbent.cutoff()) least_pruned = std::min(least_pruned, bound);
  return true;
}

std::vector<Literal> Worker::fix_by_reduced_costs(const std::vector<double>& x,
                                                  const std::vector<double>& reduced_costs,
                                                  double objective,
                                                  std::span<const double> bounds) const {
  std::vector<Literal> found;
  const double room = incumbent.cutoff() - objective + kEpsilon * (1 + std::abs(objective));
  if (!(room < kInfinity)) return found;
  for (const Index j : model().integers) {
    const double rate = std::abs(reduced_costs[j]);
    if (rate < kLeastReducedCost) continue;
    const Index side = side_of(j, reduced_costs[j] < 0);
    const double steps = std::max(room, 0.0) / rate * (1 + kReducedCostError);
    const Literal limit{opposite(side), -std::floor(value_of(side, x) + steps + kTolerance)};
    if (limit.value > bounds[limit.side] && steps < 1e6) found.push_back(limit);
  }
  return found;
}

}  // namespace infimum::mip
