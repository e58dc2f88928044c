#include <algorithm>

#include "mip/heuristics/heuristics.hpp"
#include "mip/search/branch_and_cut.hpp"

namespace infimum::mip {
namespace {

/// A neighbourhood that fixes a smaller share of the integers is hardly easier than the model.
constexpr double kLeastFixedShare = 0.3;
constexpr std::int64_t kNeighbourhoodNodes = 500;
/// It is solved to this share of the user's gap.
constexpr double kGapShare = 0.2;
/// A neighbourhood grows after one that was solved in vain, and shrinks after one that was not.
constexpr double kLeastFreedom = 0.04;
constexpr double kFreedomGrowth = 1.5;
/// A neighbourhood with this many integers has neighbourhoods of its own, but those have none.
constexpr int kDeepest = 2;
constexpr std::size_t kLeastNestedIntegers = 200;
/// Hubs would join every column to every other.
constexpr Index kLongestFollowedLine = 200;
/// Rows this short tend to stay within one unit. Half of the local searches follow only those.
constexpr Index kShortLine = 8;

/// Narrows the column, unless propagation then fails. False if the domain is lost either way.
bool try_bounds(Worker& worker, Index j, double lower, double upper) {
  return decide_either(worker, at_least(j, lower)) && decide_either(worker, at_most(j, upper));
}

/// The columns that a breadth-first search reaches until it has `count` integers. It starts from
/// all the seeds at once, or else from one after another.
std::vector<bool> surroundings(Worker& worker, std::vector<Index> seeds, bool starts_from_all,
                               double count) {
  const Model& model = worker.model();
  for (auto k = static_cast<Index>(seeds.size()); k > 1; --k)
    std::swap(seeds[k - 1], seeds[worker.random.below(k)]);
  std::vector<bool> is_reached(model.cols());
  std::vector<bool> is_followed(model.rows());
  std::vector<Index> queue = starts_from_all ? seeds : std::vector<Index>();
  const Index longest =
      !starts_from_all && worker.random.below(2) == 0 ? kShortLine : kLongestFollowedLine;
  count += static_cast<double>(queue.size());
  for (std::size_t next = 0; count >= 1 && (next < queue.size() || !seeds.empty()); ++next) {
    if (next == queue.size()) {
      queue.push_back(seeds.back());
      seeds.pop_back();
    }
    const Index col = queue[next];
    if (is_reached[col]) continue;
    is_reached[col] = true;
    count -= worker.domain.is_fixed(col) ? 0 : model.is_integer[col];
    if (model.lp.matrix.length(col) > kLongestFollowedLine) continue;
    for_each_entry(model.lp.matrix, col, [&](Index i, double) {
      if (is_followed[i] || model.by_row.length(i) > longest) return;
      is_followed[i] = true;
      for_each_entry(model.by_row, i, [&](Index j, double) { queue.push_back(j); });
    });
  }
  return is_reached;
}

/// Beside the columns that define it, the neighbourhood leaves `freedom` of the integers open.
bool restrict_domain(Worker& worker, Neighbourhood kind, const std::vector<double>& x,
                     double freedom) {
  const Model& model = worker.model();
  const auto centre = [&](Index j) {
    return kind == Neighbourhood::rens ? std::rint(x[j]) : worker.incumbent.value(j);
  };
  std::vector<Index> seeds = model.integers;
  std::erase_if(seeds, [&](Index j) { return std::abs(x[j] - centre(j)) <= kTolerance; });
  const std::vector<bool> is_open =
      surroundings(worker, seeds, kind != Neighbourhood::local,
                   freedom * static_cast<double>(model.integers.size()));
  return std::ranges::all_of(model.integers, [&](Index j) {
    if (!is_open[j]) return try_bounds(worker, j, centre(j), centre(j));
    const double reach = freedom > 0 ? 1 : 0;
    return try_bounds(worker, j, std::min(std::floor(x[j]), centre(j)) - reach,
                      std::max(std::ceil(x[j]), centre(j)) + reach);
  });
}

double open_integers(const Domain& domain) {
  return static_cast<double>(
      std::ranges::count_if(domain.model().integers, [&](Index j) { return !domain.is_fixed(j); }));
}

/// True if it was searched to the end.
bool solve_within(Worker& worker, LinearProgram lp, const Basis& basis, double global_bound,
                  double most_work) {
  const Settings& outer = worker.shared.settings;
  std::vector<Disjunction> open = worker.model().disjunctions;
  std::erase_if(open, [&lp](const Disjunction& d) {
    return lp.col_lower[d.condition.col()] == lp.col_upper[d.condition.col()];
  });
  Settings settings{.options = outer.options,
                    .limit = worker.incumbent.cutoff(),
                    .target = std::max(outer.target, worker.incumbent.target_for(global_bound)),
                    .most_work = most_work,
                    .depth = outer.depth + 1,
                    .disjunctions = open,
                    .basis = &basis};
  settings.options.threads = 1;
  settings.options.presolve = true;
  settings.options.gap *= kGapShare;
  settings.options.node_limit = kNeighbourhoodNodes;
  settings.options.seed = worker.random.below(1 << 30);
  // The worker's own verifier has the last word.
  const Verifier verify = [&](std::vector<double> x) -> std::optional<Solution> {
    clear_slacks(open, x, x);
    if (!is_feasible(lp, x, 10 * kTolerance)) return std::nullopt;
    const double objective = objective_of(lp, x);
    return Solution{std::move(x), objective};
  };
  Monitor monitor = worker.shared.monitor.branch();
  const Outcome outcome = branch_and_cut(lp, verify, settings, monitor);
  worker.side_work += outcome.work;
  worker.side_iterations += outcome.iterations;
  if (outcome.best) worker.offer(outcome.best->x);
  return is_definite(outcome.status);
}

}  // namespace

void search_neighbourhood(Worker& worker, Neighbourhood kind, double global_bound,
                          double most_work) {
  const int depth = worker.shared.settings.depth;
  if (depth >= kDeepest || (depth > 0 && worker.model().integers.size() < kLeastNestedIntegers) ||
      (kind != Neighbourhood::rens && !worker.incumbent.best()))
    return;
  const std::vector<double> x = worker.relaxation.x();
  Domain& domain = worker.domain;
  const int level = domain.level();
  std::optional<LinearProgram> lp;
  double& freedom = worker.freedoms.at(static_cast<std::size_t>(kind));
  if (kind == Neighbourhood::local) freedom = std::max(freedom, 2 * kLeastFreedom);
  const bool is_feasible = restrict_domain(worker, kind, x, freedom);
  if (is_feasible &&
      open_integers(domain) <=
          (1 - kLeastFixedShare) * static_cast<double>(worker.model().integers.size())) {
    lp = worker.relaxation.program();
    domain.copy_bounds_to(*lp);
  }
  const bool is_repeat =
      lp && std::exchange(worker.last_neighbourhood, domain.bounds()) == domain.bounds();
  domain.backtrack(level);
  // The same bounds would give the same search.
  if (is_repeat && freedom == 0) {
    freedom = kLeastFreedom;
    return;
  }
  const double objective = worker.incumbent.objective();
  const bool was_easy =
      lp ? solve_within(worker, std::move(*lp), worker.relaxation.basis(), global_bound, most_work)
         : !is_feasible;
  if (was_easy && worker.incumbent.objective() < objective) return;
  freedom = was_easy ? std::min(kFreedomGrowth * freedom + kLeastFreedom, 1 - kLeastFixedShare)
                     : std::max(freedom / kFreedomGrowth - kLeastFreedom / 2, 0.0);
}

}  // namespace infimum::mip
