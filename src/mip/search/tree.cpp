#include "mip/search/tree.hpp"

#include "parallel/task_pool.hpp"

namespace infimum::mip {
namespace {

/// A round lasts this many nanoseconds, or as long as this many nodes take. The first are shorter,
/// so that every worker soon has a node.
constexpr double kRoundWork = 1e7;
constexpr double kNodesPerRound = 20;
constexpr std::size_t kNodesDealt = 24;
/// Heuristics get this share of the work, and more while they succeed.
constexpr double kHeuristicShare = 0.05;
constexpr double kLeastEagerness = 0.5;
constexpr double kSuccessEagerness = 4;
/// They wait for this many nodes, and then get a further share, which fades over the early nodes.
constexpr std::int64_t kFirstHeuristicNodes = 5;
constexpr double kEarlyShare = 0.4;
constexpr double kEarlyNodes = 200;
/// A heuristic's run is worth this many nanoseconds, and this many more for each nonzero.
constexpr double kLeastHeuristicWork = 5e7;
constexpr double kHeuristicWork = 10000;
/// Or else these shares of all work, and of the root's. It begins once a part of that is saved up.
constexpr double kRunShare = 0.02;
constexpr double kRootRunShare = 0.1;
constexpr double kSavedShare = 0.25;
/// The tree gives way to a restart if this many nodes are open, and this share of integers is
/// fixed.
constexpr std::size_t kLeastRestartNodes = 10;
constexpr double kTreeRestartShare = 0.2;
/// Open nodes keep their parents' bases up to this many bytes.
constexpr double kMostBasisBytes = 1e9;

}  // namespace

Tree::Tree(Worker& root, double bound)
    : root_(root),
      workers_{&root},
      root_x_(root.relaxation.x()),
      root_reduced_costs_(root.relaxation.reduced_costs()),
      root_objective_(root.relaxation.bound()),
      root_work_(root.work()),
      last_cutoff_(root.incumbent.cutoff()) {
  root.lessons = {};
  explorers_.emplace_back(root, 0);
  queue_.push({.bound = bound});
}

/// Only once there are nodes for them, which spares an easy model the copies.
void Tree::add_workers() {
  while (std::ssize(workers_) < root_.shared.settings.options.threads &&
         queue_.size() >= workers_.size()) {
    workers_.push_back(&others_.emplace_back(root_.copy()));
    explorers_.emplace_back(others_.back(), static_cast<int>(others_.size()));
  }
}

void Tree::deal() {
  for (Explorer& explorer : explorers_) {
    if (!explorer.is_plunging() && !queue_.empty()) explorer.queue.push(queue_.pop_by_bound());
  }
  for (std::size_t k = 0; k < kNodesDealt; ++k) {
    for (Explorer& explorer : explorers_) {
      if (queue_.empty()) return;
      explorer.queue.push(k % 2 == 0 ? queue_.pop_by_bound() : queue_.pop_by_estimate());
    }
  }
}

double Tree::heuristic_allowance() const {
  if (!root_.shared.settings.options.heuristics || nodes() < kFirstHeuristicNodes) return 0;
  double spent = 0;
  double success = 0;
  for (const Explorer& explorer : explorers_) {
    spent += explorer.schedule.work();
    success = std::max(success, explorer.schedule.success_rate());
  }
  const double early = kEarlyShare * kEarlyNodes / (kEarlyNodes + static_cast<double>(nodes()));
  const double share = (kHeuristicShare + early) * (kLeastEagerness + kSuccessEagerness * success) *
                       (root_.incumbent.best() ? 1 : 2);
  const double total = root_.work() + other_work() - root_work_ / 2 - spent;
  const double least = kLeastHeuristicWork + kHeuristicWork * root_.model().lp.matrix.nonzeros();
  const double wanted = std::max({least, kRunShare * total, kRootRunShare * root_work_});
  return share * total - spent > kSavedShare * wanted ? wanted : 0;
}

bool Tree::run_round(std::int64_t most_nodes, double most_work) {
  add_workers();
  const auto count = static_cast<std::int64_t>(workers_.size());
  const LinearProgram& lp = root_.relaxation.program();
  const double per_node =
      (root_.work() + other_work() - root_work_) / static_cast<double>(nodes() + 1);
  const double heuristic_work = std::min(heuristic_allowance(), most_work);
  const bool is_short_of_nodes = std::ssize(queue_) < root_.shared.settings.options.threads - 1;
  const double work =
      is_short_of_nodes || nodes() < kFirstHeuristicNodes
          ? per_node + 1
          : std::max({kRoundWork, kNodesPerRound * per_node, count > 1 ? heuristic_work : 0});
  const Explorer::Assignment assignment{
      .work = std::min(work, most_work),
      .nodes = (most_nodes - 1) / count + 1,
      .global_bound = bound(),
      .heuristic_work = heuristic_work,
      .stores_bases =
          static_cast<double>(queue_.size()) * (lp.rows() + lp.cols()) < kMostBasisBytes};
  deal();
  const auto active = static_cast<int>(std::min(count, most_nodes));
  TaskPool pool(active);
  pool.run(active, kInfinity, [&](int k) { explorers_[k].explore(assignment); });
  exchange();
  return !queue_.empty() || std::ranges::any_of(explorers_, &Explorer::is_plunging);
}

bool Tree::wants_restart() const {
  return queue_.size() >= kLeastRestartNodes &&
         root_.domain.globally_fixed_share() >= kTreeRestartShare;
}

void Tree::merge_incumbents() {
  for (const Worker& other : others_) root_.adopt(other.incumbent);
}

void Tree::exchange() {
  merge_incumbents();
  for (Worker* worker : workers_) {
    worker->adopt(root_.incumbent);
    const Lessons lessons = std::exchange(worker->lessons, {});
    for (Worker* other : workers_) {
      if (other != worker) other->adopt(lessons);
    }
  }
  if (const double cutoff = root_.incumbent.cutoff();
      std::exchange(last_cutoff_, cutoff) > cutoff) {
    for (const Literal& literal : root_.fix_by_reduced_costs(
             root_x_, root_reduced_costs_, root_objective_, root_.domain.global_bounds())) {
      for (Worker* worker : workers_) worker->impose_globally(literal);
    }
  }
  for (Explorer& explorer : explorers_) explorer.return_nodes(queue_, false);
  if (std::ssize(queue_) < 2 * (root_.shared.settings.options.threads - 1)) {
    for (Explorer& explorer : explorers_) explorer.return_nodes(queue_, true);
  }
  while (!queue_.empty() && root_.prunes(queue_.greatest_bound())) queue_.pop_worst();
}

double Tree::bound() const {
  double least = queue_.least_bound();
  for (const Explorer& explorer : explorers_) least = std::min(least, explorer.least_bound());
  for (const Worker* worker : workers_) least = std::min(least, worker->least_pruned);
  return least;
}

std::int64_t Tree::nodes() const {
  std::int64_t total = 0;
  for (const Explorer& explorer : explorers_) total += explorer.nodes;
  return total;
}

std::int64_t Tree::other_iterations() const {
  std::int64_t total = 0;
  for (const Worker& worker : others_) total += worker.iterations();
  return total;
}

double Tree::other_work() const {
  double total = 0;
  for (const Worker& worker : others_) total += worker.work();
  return total;
}

}  // namespace infimum::mip
