#include "diagnosis/conflict_search.hpp"

#include <algorithm>
#include <cmath>

#include "diagnosis/ray_support.hpp"
#include "lp/check/polish.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/renumbering.hpp"

namespace infimum::diagnosis {
namespace {

/// Without its bounds an integer model may have an endless search. So a test gets this many nodes,
/// and this multiple of those of the first proof.
constexpr std::int64_t kLeastTestNodes = 10'000;
constexpr std::int64_t kTestNodesPerProofNode = 20;
/// A smaller system is tested from scratch.
constexpr Index kLeastPresolvedRows = 2000;

std::vector<Member> without(std::span<const Member> members, std::span<const Member> dropped) {
  std::vector<Member> rest;
  std::ranges::set_difference(members, dropped, std::back_inserter(rest));
  return rest;
}

}  // namespace

/// The dual simplex without presolve ends on a row of its tableau, which is a circuit.
lp::DriverResult ConflictSearch::test(const Subsystem& part, const Basis& start) {
  LpOptions options = trials_.options();
  options.relax = !lp::is_discrete(part.lp());
  options.node_limit = std::min(options.node_limit, most_nodes_);
  if (options.relax) {
    options.method = LpMethod::simplex;
    options.variant = SimplexVariant::dual;
    options.presolve = false;
  }
  lp::DriverResult driven = trials_.solve(part.lp(), options, start.empty() ? nullptr : &start);
  if (!is_definite(driven.result.status)) trials_.halt_if_expired();
  return driven;
}

/// The heaviest row becomes the objective, so that presolve can do the work. At that optimum the
/// row is basic, and its row of the tableau shows that it can get no nearer to its bound.
Basis ConflictSearch::last_basis(LinearProgram lp, const std::vector<double>& ray) {
  if (lp.rows() < kLeastPresolvedRows) return {};
  const SparseMatrix& a = lp.matrix;
  std::vector<double> weights(a.rows);
  for (Index k = 0; k < a.nonzeros(); ++k)
    weights[a.index[k]] += std::abs(a.value[k] * ray[a.index[k]]);
  const auto row = static_cast<Index>(std::ranges::max_element(weights) - weights.begin());
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      if (a.index[k] == row) lp.cost[j] = ray[row] > 0 ? -a.value[k] : a.value[k];
    }
  }
  lp.row_lower[row] = -kInfinity;
  lp.row_upper[row] = kInfinity;
  LpOptions options = trials_.options();
  options.crossover = true;
  options.exact = false;
  return trials_.solve(lp, options).result.basis;
}

bool ConflictSearch::adopt(const std::vector<Member>& members, const std::vector<double>& ray) {
  Subsystem part = system_.part(members);
  LpSolution proof{.status = Status::infeasible,
                   .dual_ray = lp::picked(ray, part.rows_in(system_))};
  if (!lp::polish_and_check(part.lp(), proof, trials_.options().tolerance).is_accepted())
    return false;
  system_ = std::move(part);
  return true;
}

bool ConflictSearch::run(lp::DriverResult proof) {
  if (proof.result.search) {
    most_nodes_ = kLeastTestNodes + kTestNodesPerProofNode * proof.result.search->nodes;
    return filter(system_.members());
  }
  // The first ray may stem from presolve or an interior point, and only narrows the system down.
  const RaySupport first = support_of(system_, proof.result.dual_ray, {});
  Subsystem part = system_.part(first.all);
  const bool is_exact = trials_.options().exact;
  const std::vector<double> ray = lp::picked(proof.result.dual_ray, part.rows_in(system_));
  if (!is_exact) adopt(first.all, proof.result.dual_ray);
  proof = test(part, last_basis(part.lp(), ray));
  if (proof.result.status == Status::infeasible) {
    system_ = std::move(part);
  } else if (proof = test(system_); proof.result.status != Status::infeasible) {
    return false;
  }
  const RaySupport support = support_of(system_, proof.result.dual_ray, proof.basis);
  if (!is_exact && !adopt(support.clear, proof.result.dual_ray))
    adopt(support.all, proof.result.dual_ray);
  if (!support.is_circuit) return filter(system_.members());
  // Two passes, as the members that the ray does not use at all nearly always go at once.
  return filter(without(system_.members(), support.all)) &&
         filter(without(system_.members(), support.clear));
}

/// The deletion filter (Chinneck and Dravnieks, 1991), on blocks that double after a deletion and
/// halve after a failure. Rows come first, so that integers keep their bounds for longest.
bool ConflictSearch::filter(std::vector<Member> doubtful) {
  bool is_decided = true;
  for (std::size_t block = doubtful.size(); !doubtful.empty();) {
    block = std::clamp<std::size_t>(block, 1, doubtful.size());
    Subsystem part = system_.part(without(system_.members(), std::span(doubtful).last(block)));
    const Status status = test(part).result.status;
    if (status != Status::infeasible && block > 1) {
      block /= 2;
      continue;
    }
    doubtful.resize(doubtful.size() - block);
    is_decided = is_decided && is_definite(status);
    if (status != Status::infeasible) continue;
    system_ = std::move(part);
    block *= 2;
  }
  return is_decided;
}

}  // namespace infimum::diagnosis
