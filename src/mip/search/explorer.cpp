#include "mip/search/explorer.hpp"

#include <algorithm>

namespace infimum::mip {
namespace {

/// A plunge goes on while bounds are within this share of the gap above the least. It goes back to
/// a sibling only while it is short.
constexpr double kPlungeShare = 0.25;
constexpr int kLongestPlunge = 30;
/// One plunge in so many goes down to a leaf, whatever the bounds.
constexpr int kPlungesPerLeaf = 2;
/// Once the tree has so many nodes, one within this share of the gap may get so many rounds of
/// cuts.
constexpr std::int64_t kFirstSeparatedNodes = 100;
constexpr double kSeparatedShare = 0.1;
constexpr int kNodeCutRounds = 2;
/// One plunge in so many starts from the least bound, and the others from the best estimate.
constexpr int kPlungesPerBound = 2;
/// Strong branching may take this share of the nodes' work. It also gets the work of so many nodes,
/// spread over the first of them, and some nanoseconds for nothing.
constexpr double kBranchingShare = 0.5;
constexpr double kFirstBranchingRuns = 500;
constexpr double kRampNodes = 100;
constexpr double kFreeBranchingWork = 1e8;
constexpr std::int64_t kLeastStrongIterations = 20;
constexpr std::int64_t kMostStrongIterations = 500;
/// After so many deductions at one node, it branches without strong branching.
constexpr int kMostDeductions = 50;

}  // namespace

Explorer::Explorer(Worker& worker, int number) : schedule(number), worker_(worker) {
  if (worker.implications && worker.shared.settings.depth == 0) separator_.emplace(worker);
}

double Explorer::least_bound() const {
  double least = std::min(queue.least_bound(), least_unresolved);
  for (const Node& node : plunge_) least = std::min(least, node.bound);
  return least;
}

void Explorer::return_nodes(NodeQueue& target, bool ends_plunge) {
  while (!queue.empty()) target.push(queue.pop_worst());
  if (!ends_plunge || plunge_.empty()) return;
  for (Node& node : std::span(plunge_).first(plunge_.size() - 1)) target.push(std::move(node));
  plunge_.erase(plunge_.begin(), plunge_.end() - 1);
}

void Explorer::explore(const Assignment& assignment) {
  assignment_ = assignment;
  const double end = worker_.work() + assignment.work;
  for (const std::int64_t last = nodes + assignment.nodes; nodes < last && worker_.work() < end;) {
    choose_node();
    if (plunge_.empty()) return;
    std::vector<Node> born = process(plunge_.back());
    plunge_.pop_back();
    std::ranges::move(born, std::back_inserter(plunge_));
  }
}

double Explorer::part_of_gap(double share) const {
  const double cutoff = worker_.incumbent.cutoff();
  if (cutoff == kInfinity) return cutoff;
  return assignment_.global_bound + share * (cutoff - assignment_.global_bound);
}

/// Leaves it at the end of the plunge.
void Explorer::choose_node() {
  while (!plunge_.empty()) {
    const Node& next = plunge_.back();
    const bool is_child = next.basis == loaded_;
    const bool is_promising = !(next.bound > part_of_gap(kPlungeShare));
    ++plunge_length_;
    if (is_child ? is_promising || plunges_ % kPlungesPerLeaf == 0
                 : is_promising && plunge_length_ <= kLongestPlunge)
      return;
    queue.push(std::move(plunge_.back()));
    plunge_.pop_back();
  }
  if (queue.empty()) return;
  plunge_length_ = 0;
  plunge_.push_back(plunges_++ % kPlungesPerBound == 0 ? queue.pop_by_bound()
                                                       : queue.pop_by_estimate());
  if (worker_.has_waiting_bounds() || plunges_ % 16 == 0) {
    active_.clear();
    worker_.return_to_root();
  }
}

bool Explorer::descend(std::shared_ptr<Path> path) {
  worker_.domain.open_level();
  for (const Literal& literal : path->literals) worker_.domain.impose(literal);
  active_.push_back(std::move(path));
  return worker_.propagate();
}

/// Keeps the levels that the path shares with the active one.
bool Explorer::activate(const std::shared_ptr<Path>& path) {
  std::vector<std::shared_ptr<Path>> missing;
  const std::shared_ptr<Path>* step = &path;
  for (; *step && ((*step)->depth > std::ssize(active_) || active_[(*step)->depth - 1] != *step);
       step = &(*step)->parent)
    missing.push_back(*step);
  active_.resize(*step ? (*step)->depth : 0);
  worker_.domain.backtrack(static_cast<int>(active_.size()));
  if (worker_.domain.is_infeasible()) return false;
  if (missing.empty()) return worker_.propagate();
  return std::all_of(missing.rbegin(), missing.rend(),
                     [this](auto& next) { return descend(next); });
}

bool Explorer::deduce(Node& node, std::vector<Literal> literals) {
  node.path = std::make_shared<Path>(node.path, std::move(literals));
  node.path->is_deduced = true;
  return descend(node.path);
}

Status Explorer::solve() {
  const double work = worker_.work();
  const std::int64_t iterations = worker_.relaxation.iterations();
  const Status status = worker_.solve();
  node_work_ += worker_.work() - work;
  node_iterations_ += worker_.relaxation.iterations() - iterations;
  return status;
}

void Explorer::observe_branching(Node& node, double bound, double deductions) {
  const double gain = std::max(bound - node.parent_objective, 0.0);
  if (const double distance = std::exchange(node.distance, 0); distance > 0)
    worker_.observe({node.path->literals.front().side, gain / distance, deductions});
  if (separator_ && node.path && gain < kInfinity) separator_->note_branching(gain);
}

std::vector<Node> Explorer::process(Node& node) {
  if (worker_.prunes(node.bound)) return {};
  ++nodes;
  const bool is_feasible = activate(node.path);
  const Domain& domain = worker_.domain;
  const double deductions =
      domain.level() > 0 ? static_cast<double>(std::ssize(domain.trail()) - domain.level_start())
                         : 0;
  if (!is_feasible) {
    observe_branching(node, kInfinity, deductions);
    return {};
  }
  if (node.basis && node.basis != loaded_) worker_.relaxation.load(*node.basis);
  loaded_ = nullptr;
  const Status status = solve();
  observe_branching(node, worker_.relaxation.bound(), deductions);
  return tighten_and_branch(node, status);
}

/// False if the node is infeasible then.
bool Explorer::fix_by_reduced_costs(Node& node, const std::vector<double>& x) {
  const double cutoff = worker_.incumbent.cutoff();
  if (cutoff == kInfinity) return true;
  const std::vector<double>& bounds = worker_.domain.bounds();
  std::vector<Literal> fixed = worker_.fix_by_reduced_costs(x, worker_.relaxation.reduced_costs(),
                                                            worker_.relaxation.bound(), bounds);
  for (const Literal& literal : fixed)
    worker_.shared.witness.check_deduction(bounds, literal, cutoff, "a reduced cost");
  return fixed.empty() || deduce(node, std::move(fixed));
}

bool Explorer::wants_cuts(const Node& node) const {
  return separator_ && nodes > kFirstSeparatedNodes && node.bound <= part_of_gap(kSeparatedShare) &&
         separator_->is_due(node_work_ + branching_work_);
}

/// Each pass either changes the relaxation, which is then solved again, or ends the node.
std::vector<Node> Explorer::tighten_and_branch(Node& node, Status status) {
  for (int pass = 0, cut_rounds = 0;; ++pass, status = solve()) {
    for (; status == Status::optimal && cut_rounds < kNodeCutRounds; ++cut_rounds) {
      node.bound = std::max(node.bound, worker_.relaxation.bound());
      if (!wants_cuts(node) || worker_.incumbent.closes_gap(node.bound)) break;
      status = separator_->separate().value_or(status);
    }
    const double objective = worker_.relaxation.bound();
    node.bound = std::max(node.bound, objective);
    if (status == Status::infeasible || status == Status::cutoff || worker_.prunes(node.bound))
      return {};
    if (status != Status::optimal) return close_or_split(node, {});
    node.parent_objective = objective;
    const std::vector<double> x = worker_.relaxation.x();
    const std::vector<Index> fractional = worker_.fractional(x);
    if (fractional.empty()) return close_or_split(node, x);
    if (assignment_.heuristic_work > 0) {
      schedule.run(worker_, assignment_.global_bound, std::exchange(assignment_.heuristic_work, 0));
      if (!worker_.propagate()) return {};
      continue;
    }
    if (!fix_by_reduced_costs(node, x)) return {};
    if (worker_.fractional(x) != fractional) continue;

    Branching branching = branch(x, fractional, pass < kMostDeductions);
    if (branching.col >= 0)
      return children(node, branching, objective + worker_.pseudocosts.least_gain(fractional, x));
    if (!deduce(node, std::move(branching.deductions))) return {};
  }
}

Branching Explorer::branch(const std::vector<double>& x, std::vector<Index> candidates,
                           bool may_probe) {
  std::ranges::copy(worker_.fractional_counts(x), std::back_inserter(candidates));
  const auto count = static_cast<double>(nodes);
  const double allowed =
      node_work_ * (kBranchingShare + kFirstBranchingRuns / (count + kRampNodes)) +
      std::min(kFreeBranchingWork, worker_.shared.settings.most_work / 10);
  const std::int64_t iterations =
      std::clamp(2 * node_iterations_ / nodes, kLeastStrongIterations, kMostStrongIterations);
  const double before = worker_.work();
  Branching branching = choose_branching(worker_, x, candidates, iterations,
                                         may_probe ? (allowed - branching_work_) / 4 : 0);
  branching_work_ += worker_.work() - before;
  return branching;
}

/// Rounding may break a row with a large coefficient, so the node is closed only if the solution is
/// as good as its bound, or if no integer is left to branch on. `x` is empty if there is none.
std::vector<Node> Explorer::close_or_split(const Node& node, const std::vector<double>& x) {
  const std::optional<double> found = x.empty() ? std::nullopt : worker_.offer(x);
  if (found && *found <= node.bound + kEpsilon * (1 + std::abs(node.bound))) return {};
  if (worker_.prunes(node.bound)) return {};
  const Branching branching = split_any(worker_, x);
  if (branching.col < 0) {
    if (x.empty()) least_unresolved = std::min(least_unresolved, node.bound);
    return {};
  }
  std::vector<Node> born = children(node, branching, node.bound);
  for (Node& child : born) child.distance = 0;
  return born;
}

std::vector<Index> Explorer::orbit(Index col) const {
  const Symmetry& symmetry = worker_.shared.symmetry;
  if (symmetry.families().empty()) return {col};
  std::vector<Literal> branchings;
  for (const std::shared_ptr<Path>& step : active_) {
    if (!step->is_deduced)
      branchings.insert(branchings.end(), step->literals.begin(), step->literals.end());
  }
  return symmetry.orbit(col, branchings);
}

std::vector<Node> Explorer::children(const Node& node, const Branching& branching,
                                     double estimate) {
  if (assignment_.stores_bases)
    loaded_ = std::make_shared<const WarmStart>(worker_.relaxation.warm_start());
  const Index j = branching.col;
  const double floor = std::floor(branching.value);
  const auto [down_gain, up_gain] = worker_.pseudocosts.gains(j, branching.value);
  const double base = estimate - std::min(down_gain, up_gain);
  const auto child = [&](std::vector<Literal> literals, double bound, double gain,
                         double distance) {
    return Node{.path = std::make_shared<Path>(node.path, std::move(literals)),
                .bound = std::max(node.bound, bound),
                .estimate = (std::max(node.bound, bound) + base + gain) / 2,
                .basis = loaded_,
                .distance = bound > -kInfinity ? 0 : distance,
                .parent_objective = node.parent_objective};
  };
  std::vector<Literal> down;
  for (const Index col : orbit(j)) down.push_back(at_most(col, floor));
  std::vector<Node> born{
      child(std::move(down), branching.down_bound, down_gain, branching.value - floor),
      child({at_least(j, floor + 1)}, branching.up_bound, up_gain, floor + 1 - branching.value)};
  // Towards the incumbent. Without one, plunges take turns between up and the cheaper way.
  const bool is_guided = worker_.incumbent.best() && worker_.model().is_integer[j] != 0;
  const bool prefers_down =
      is_guided ? worker_.incumbent.value(j) <= floor : plunges_ % 2 != 0 && down_gain < up_gain;
  if (prefers_down) std::swap(born[0], born[1]);
  return born;
}

}  // namespace infimum::mip
