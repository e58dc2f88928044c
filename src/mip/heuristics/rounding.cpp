#include <algorithm>

#include "mip/heuristics/heuristics.hpp"

namespace infimum::mip {
namespace {

constexpr int kMostRoundingFailures = 100;

bool fix_all(Worker& worker, const std::vector<double>& x, double threshold) {
  Domain& domain = worker.domain;
  const auto target = [&](Index j) {
    return is_whole(x[j]) ? std::rint(x[j])
                          : std::floor(x[j]) + (x[j] - std::floor(x[j]) > threshold ? 1 : 0);
  };
  // Columns that are switched on go first: they imply most, and zeros seldom conflict with them.
  std::vector<Index> order = worker.model().integers;
  std::ranges::stable_sort(order, {}, [&](Index j) {
    return std::abs(target(j) - x[j]) + (target(j) == domain.lower(j) ? 1 : 0);
  });
  int failures = 0;
  for (const Index j : order) {
    while (!domain.is_fixed(j)) {
      const double value = std::clamp(target(j), domain.lower(j), domain.upper(j));
      const Literal literal = value > domain.lower(j) ? at_least(j, value) : at_most(j, value);
      if (!decide_either(worker, literal) ||
          (!domain.holds(literal) && ++failures > kMostRoundingFailures))
        return false;
    }
  }
  return true;
}

}  // namespace

bool decide_either(Worker& worker, Literal literal) {
  if (worker.domain.holds(literal) || worker.domain.excludes(literal) || worker.decide(literal))
    return true;
  worker.domain.backtrack(worker.domain.level() - 1);
  return worker.decide(literal.negated());
}

void round_and_solve(Worker& worker, const std::vector<double>& x, double threshold,
                     double most_work) {
  if (!fix_all(worker, x, threshold)) return;
  const Status status = worker.solve({.work = most_work});
  if (status == Status::optimal) {
    worker.offer(worker.relaxation.x());
  } else if (status == Status::iteration_limit && !worker.incumbent.best()) {
    // The verifier solves for the rest afresh, with presolve.
    std::vector<double> point = x;
    for (const Index j : worker.model().integers) point[j] = worker.domain.lower(j);
    worker.offer(std::move(point));
  }
}

void round_with_propagation(Worker& worker, const std::vector<double>& x, double threshold,
                            double most_work) {
  Excursion excursion(worker);
  round_and_solve(worker, x, threshold, most_work);
  excursion.end();
}

}  // namespace infimum::mip
