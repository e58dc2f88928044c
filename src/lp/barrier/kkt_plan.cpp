#include "lp/barrier/kkt_plan.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <new>
#include <utility>

#include "linalg/ldl/ordering.hpp"
#include "parallel/background.hpp"

namespace infimum::lp::barrier {
namespace {

/// A dense column has this many times the mean length.
constexpr double kDenseColumnRatio = 10;
constexpr double kLeastDenseColumn = 40;
constexpr Index kLongestShortRow = 6;
/// The normal equations are the more accurate, so the augmented system must be clearly cheaper.
constexpr double kAugmentedPenalty = 1.3;
/// The normal equations are not tried if forming them takes this many products for each entry of A.
constexpr double kMostProductsPerEntry = 200;
/// A graph with fewer edges is ordered within milliseconds.
constexpr std::size_t kLeastBackgroundEdges = 20'000;
/// Dissection seldom saves more than this many iterations' worth.
constexpr double kIterationsSaved = 20;

double dense_length(const SparseMatrix& a) {
  return std::max(kLeastDenseColumn, kDenseColumnRatio * a.nonzeros() / std::max(a.cols, 1));
}

KktPlan choose_nodes(const BarrierForm& form, bool is_normal) {
  const double dense = dense_length(form.a);
  KktPlan plan{.is_normal = is_normal};
  for (Index node = 0; node < form.a.cols + form.a.rows; ++node) {
    const Index row = node - form.a.cols;
    const double length = row < 0 ? form.a.length(node) : form.by_row.length(row);
    if (is_normal ? row < 0 && length < dense
                  : row >= 0 && row < form.slacks && length <= kLongestShortRow) {
      plan.products += length * (length + 1) / 2;
    } else {
      plan.kept.push_back(node);
    }
  }
  return plan;
}

void connect(const BarrierForm& form, KktPlan& plan, const Monitor& monitor) {
  constexpr Index kNodesBetweenPolls = 256;
  const auto count = static_cast<Index>(plan.kept.size());
  std::vector<Index> renamed(form.a.cols + form.a.rows, -1);
  for (Index v = 0; v < count; ++v) renamed[plan.kept[v]] = v;
  std::vector<Index> seen_by(count, -1);
  for (Index v = 0; v < count; ++v) {
    if (v % kNodesBetweenPolls == 0) monitor.halt_if_expired();
    seen_by[v] = v;
    const auto join = [&](Index node, double /*entry*/) {
      if (std::exchange(seen_by[renamed[node]], v) != v) plan.graph.index.push_back(renamed[node]);
    };
    for_each_entry(form, plan.kept[v], [&](Index node, double entry) {
      renamed[node] >= 0 ? join(node, entry) : for_each_entry(form, node, join);
    });
    // The orderings index up to twice this with 32 bits.
    if (plan.graph.index.size() > std::numeric_limits<Index>::max() / 2) throw std::bad_alloc();
    std::sort(plan.graph.index.begin() + plan.graph.start.back(), plan.graph.index.end());
    plan.graph.close_node();
  }
}

}  // namespace

double planning_work(const SparseMatrix& a) {
  constexpr double kPerEdge = 60;
  const double dense = dense_length(a);
  double edges = 0;
  for (Index j = 0; j < a.cols; ++j) {
    if (const double length = a.length(j); length < dense) edges += length * length / 2;
  }
  return edges > kMostProductsPerEntry * a.nonzeros()
             ? 0
             : kPerEdge * std::min(edges, a.rows / 2.0 * a.rows);
}

KktPlan plan_kkt(const BarrierForm& form, int threads, Monitor& monitor) {
  std::vector<std::shared_ptr<KktPlan>> plans;
  std::vector<BackgroundTask> tasks;
  std::size_t edges = 0;
  for (const bool is_normal : {true, false}) {
    const auto plan = std::make_shared<KktPlan>(choose_nodes(form, is_normal));
    if (plan->products > kMostProductsPerEntry * form.a.nonzeros()) continue;
    connect(form, *plan, monitor);
    edges += plan->graph.index.size();
    plans.push_back(plan);
    tasks.emplace_back(
        [plan](const StopToken&) { plan->steps = linalg::order_by_degree(plan->graph); });
  }
  run_in_background(std::move(tasks), edges < kLeastBackgroundEdges ? 0 : threads, monitor,
                    "ordering");
  return std::move(**std::ranges::min_element(plans, {}, [](const auto& plan) {
    return plan->cost() * (plan->is_normal ? 1 : kAugmentedPenalty);
  }));
}

KktPlan with_best_ordering(KktPlan plan, Monitor& monitor) {
  if (linalg::dissection_cost(plan.graph) > kIterationsSaved * plan.cost()) return plan;
  const int threads = plan.graph.index.size() < kLeastBackgroundEdges ? 0 : 1;
  const auto shared = std::make_shared<KktPlan>(std::move(plan));
  const auto dissect = [shared](const StopToken& stop) {
    linalg::Elimination steps = linalg::order_by_dissection(shared->graph, stop);
    shared->is_dissected = steps.cost() < shared->steps.cost();
    if (shared->is_dissected) shared->steps = std::move(steps);
  };
  run_in_background({dissect}, threads, monitor, "ordering");
  return std::move(*shared);
}

}  // namespace infimum::lp::barrier
