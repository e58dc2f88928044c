#include "mip/search/root.hpp"

#include <atomic>
#include <thread>

#include "mip/heuristics/heuristics.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::mip {
namespace {

// In nanoseconds, and for each nonzero.
constexpr double kLeastRootWork = 3e7;
constexpr double kRootWork = 10000;
constexpr double kImplicationWork = 300;
constexpr double kJumpWork = 300;
/// A heuristic may also take this share of the root's work so far.
constexpr double kHeuristicWorkShare = 0.3;
/// On a model with this many rows, the dive before the cuts gives up at this multiple of the gap
/// that the user allows.
constexpr Index kLeastHopefulRows = 1500;
constexpr double kHopefulGaps = 2;
/// Where rows of the basis's inverse have this many entries, every pivot is slow. A neighbourhood,
/// which presolve shrinks, then comes before any dive or cut, and gets more work.
constexpr double kDenseRow = 5000;
constexpr std::size_t kSampledRows = 10;
constexpr double kDenseAllowances = 4;
/// Polishing gives each part this share of a heuristic's work. It ends after so many parts in a row
/// that gain less than a share of the gap.
constexpr std::size_t kLeastPolishedIntegers = 2000;
constexpr double kPolishShare = 0.1;
constexpr int kMostPolishFailures = 3;
constexpr double kLeastPolishGain = 0.02;

/// Separation ends after so many rounds in a row with little gain: less than a share of all gains
/// so far, and a share of the gap that the user allows.
constexpr int kMostStalls = 3;
constexpr double kStallShare = 0.01;
constexpr double kGapStallShare = 0.02;
constexpr int kMostCutRounds = 100;
constexpr int kNeighbourhoodCutRounds = 3;
/// While the root has taken less work than this, twice as many stalls are borne.
constexpr double kCheapRootWork = 1e8;
/// The search restarts once this share of the integers is fixed: at once, or at the root's end.
constexpr double kPromptRestartShare = 0.25;
constexpr double kRestartShare = 0.05;

/// Lets one thread ask how much work another has done, with an answer that time does not decide.
class WorkSignal {
 public:
  void hear(double work) { done_.store(work); }
  void finish(double work) { total_.store(work); }
  /// Waits until it is known.
  [[nodiscard]] bool needs_more_than(double work) const {
    while (total_.load() < 0 && done_.load() <= work)
      std::this_thread::sleep_for(std::chrono::microseconds(100));
    return total_.load() < 0 || total_.load() > work;
  }

 private:
  std::atomic<double> done_{0};
  std::atomic<double> total_{-1};
};

void run_on_copy(Worker& copy, const std::function<void(Worker&)>& heuristic) {
  if (copy.solve() == Status::optimal) heuristic(copy);
}

/// Task 0 is the worker's. It gets what the copies have found, even if a limit ends the tasks.
void run_beside(Worker& worker, std::span<const Worker> copies,
                const std::function<void(int)>& task) {
  const int count = static_cast<int>(copies.size()) + 1;
  try {
    TaskPool(count).run(count, kInfinity, task);
  } catch (const Halt&) {
    for (const Worker& copy : copies) worker.adopt(copy.incumbent);
    throw;
  }
  for (const Worker& copy : copies) worker.absorb(copy);
}

}  // namespace

Root::Root(Worker& worker, std::function<void(double)> report, double work, bool may_restart)
    : worker_(worker),
      settings_(worker.shared.settings),
      report_(std::move(report)),
      first_work_(work),
      may_restart_(may_restart) {}

double Root::allowance() const {
  const double own = kLeastRootWork + kRootWork * worker_.model().lp.matrix.nonzeros();
  return settings_.depth > 0 ? settings_.most_work / 4
                             : own + first_work_ + kHeuristicWorkShare * worker_.work();
}

bool Root::has_fixed(double share) const {
  return may_restart_ && worker_.domain.globally_fixed_share() >= share;
}

bool Root::has_dense_inverse() {
  if (worker_.model().rows() < kDenseRow) return false;
  const std::vector<Index> cols = worker_.fractional(worker_.relaxation.x());
  double entries = 0;
  for (std::size_t k = 0; k < kSampledRows && !cols.empty(); ++k) {
    const Index j = cols[k * cols.size() / kSampledRows];
    if (worker_.relaxation.edge_weight(j) > 0) entries += worker_.relaxation.inverse_row(j).size();
  }
  return entries > kDenseRow * kSampledRows;
}

bool Root::solve() {
  const auto end_with = [this](End end) {
    end_ = end;
    return false;
  };
  while (true) {
    if (!worker_.return_to_root()) return end_with(End::closed);
    const Status status = worker_.solve({.work = 2 * settings_.most_work - worker_.work()});
    if (status == Status::infeasible || status == Status::cutoff) return end_with(End::closed);
    if (status != Status::optimal)
      return end_with(status == Status::unbounded && bound_ == -kInfinity ? End::unbounded
                                                                          : End::branch);
    Relaxation& relaxation = worker_.relaxation;
    bound_ = std::max(bound_, relaxation.bound());
    const std::vector<double>& x = relaxation.x();
    const bool is_integral = worker_.fractional(x).empty();
    if (is_integral) worker_.offer(x);
    if (worker_.prunes(bound_)) return end_with(End::closed);
    report_(bound_);
    if (is_integral) return end_with(End::branch);
    for (const Literal& literal : worker_.fix_by_reduced_costs(
             x, relaxation.reduced_costs(), relaxation.bound(), worker_.domain.bounds()))
      worker_.impose_globally(literal);
    if (!worker_.return_to_root()) return end_with(End::closed);
    const auto is_inside = [&](Index j) {
      return x[j] >= worker_.domain.lower(j) - kTolerance &&
             x[j] <= worker_.domain.upper(j) + kTolerance;
    };
    if (std::ranges::all_of(worker_.model().integers, is_inside)) return true;
  }
}

bool Root::separate(const std::function<bool()>& goes_on) {
  if (!settings_.options.cuts) return true;
  if (!cuts_) {
    const double work = 1e6 + kImplicationWork * worker_.model().lp.matrix.nonzeros();
    worker_.implications = std::make_shared<std::vector<Implication>>(
        probe(worker_.domain, work, worker_.shared.monitor).implications);
    cuts_.emplace(worker_);
    if (!solve()) return false;
  }
  const auto fractional = [this] { return worker_.fractional(worker_.relaxation.x()).size(); };
  const int most_rounds = settings_.depth == 0 ? kMostCutRounds : kNeighbourhoodCutRounds;
  while (rounds_ < most_rounds &&
         stalls_ < kMostStalls * (worker_.work() < kCheapRootWork ? 2 : 1) &&
         !has_fixed(kPromptRestartShare) && goes_on()) {
    const double before = bound_;
    const std::size_t fractional_before = fractional();
    rounds_ = cuts_->add_cuts() ? rounds_ + 1 : most_rounds;
    if (!solve()) return false;
    const double least_gain =
        kStallShare * (bound_ - first_bound_) +
        (kGapStallShare * settings_.options.gap + kEpsilon) * std::abs(bound_) + kEpsilon;
    const bool is_less_fractional = 10 * fractional() < 9 * fractional_before;
    stalls_ = bound_ - before > least_gain ? 0 : is_less_fractional ? stalls_ : stalls_ + 1;
  }
  return true;
}

/// The cuts go on for as much work as the heuristic takes. They run on this thread, which reports.
bool Root::separate_beside(const Heuristic& heuristic) {
  if (settings_.options.threads == 1 || !settings_.options.heuristics)
    return attempt({&heuristic, 1});
  Worker copy = worker_.copy();
  WorkSignal signal;
  copy.on_work = [&signal](double work) { signal.hear(work); };
  const double start = worker_.work();
  bool is_open = true;
  std::atomic<bool> is_taken = false;
  const auto run_heuristic = [&] {
    if (is_taken.exchange(true)) return;
    const auto finish = [&copy](WorkSignal* own) { own->finish(copy.work()); };
    const std::unique_ptr<WorkSignal, decltype(finish)> ending(&signal, finish);
    run_on_copy(copy, heuristic);
  };
  run_beside(worker_, {&copy, 1}, [&](int k) {
    if (k == 1) return run_heuristic();
    is_open = separate([&] {
      // If no other thread has begun it by now, none may ever do so.
      if (worker_.work() - start > kLeastRootWork) run_heuristic();
      return worker_.work() - start <= kLeastRootWork ||
             signal.needs_more_than(worker_.work() - start);
    });
  });
  return is_open && solve();
}

bool Root::attempt(std::span<const Heuristic> heuristics) {
  while (settings_.options.heuristics && !heuristics.empty()) {
    const auto count = std::min(settings_.options.threads, static_cast<int>(heuristics.size()));
    std::vector<Worker> copies;
    while (std::ssize(copies) < count - 1) copies.push_back(worker_.copy());
    run_beside(worker_, copies, [&](int k) {
      k == 0 ? heuristics[0](worker_) : run_on_copy(copies[k - 1], heuristics[k]);
    });
    heuristics = heuristics.subspan(count);
    if (!solve()) return false;
  }
  return true;
}

/// Switching everything on, or off, is often feasible where no rounding is.
bool Root::find_first_solution() {
  const double work = allowance() / 10;
  const std::vector<double> x = worker_.relaxation.x();
  const auto at_bounds = [&](bool is_upper) {
    std::vector<double> point = x;
    for (const Index j : worker_.model().integers) {
      const double bound = is_upper ? worker_.domain.upper(j) : worker_.domain.lower(j);
      if (std::isfinite(bound)) point[j] = bound;
    }
    return point;
  };
  const std::array<Heuristic, 5> tries{
      [&](Worker& w) { round_with_propagation(w, x, 0, work); },
      [&](Worker& w) { round_with_propagation(w, x, 0.5, work); },
      [&](Worker& w) { feasibility_jump(w, x, 1e6 + kJumpWork * w.model().lp.matrix.nonzeros()); },
      [&](Worker& w) { round_with_propagation(w, at_bounds(true), 0.5, work); },
      [&](Worker& w) { round_with_propagation(w, at_bounds(false), 0.5, work); }};
  return std::ranges::all_of(tries, [this](const Heuristic& heuristic) {
    return worker_.incumbent.best() || attempt({&heuristic, 1});
  });
}

bool Root::improve_solution() {
  const double work = allowance();
  const auto diving = [=](DivingRule rule) -> Heuristic {
    return [=](Worker& w) { dive(w, rule, work); };
  };
  const auto within = [=, this](Neighbourhood kind) -> Heuristic {
    return [=, this](Worker& w) { search_neighbourhood(w, kind, bound_, work); };
  };
  if (settings_.depth > 0)
    return attempt(std::array{diving(DivingRule::fractional), within(Neighbourhood::rins)});
  const Heuristic jump = [=](Worker& w) { feasibility_jump(w, w.relaxation.x(), work / 2); };
  if (!worker_.incumbent.best() && !attempt({&jump, 1})) return false;
  const std::array dives{diving(DivingRule::fractional), diving(DivingRule::upward)};
  return attempt(std::span(dives).first(settings_.options.threads == 1 ? 1 : 2)) &&
         attempt(std::array{within(Neighbourhood::rins), within(Neighbourhood::rens)}) && polish();
}

bool Root::polish() {
  if (worker_.model().integers.size() < kLeastPolishedIntegers) return true;
  const std::vector<Heuristic> local(settings_.options.threads,
                                     [work = allowance() * kPolishShare, this](Worker& w) {
                                       search_neighbourhood(w, Neighbourhood::local, bound_, work);
                                     });
  for (int failures = 0; failures < kMostPolishFailures && worker_.incumbent.best();) {
    const double before = worker_.incumbent.objective();
    if (!attempt(local)) return false;
    const bool has_gained =
        before - worker_.incumbent.objective() > kLeastPolishGain * (before - bound_);
    failures = has_gained ? 0 : failures + 1;
  }
  return true;
}

Root::End Root::run(bool is_first) {
  if (!solve()) return end_;
  first_bound_ = bound_;
  if (is_first) {
    if (settings_.depth == 0 && !find_first_solution()) return end_;
    const double hope = settings_.depth > 0 || worker_.model().rows() < kLeastHopefulRows
                            ? kInfinity
                            : bound_ + kHopefulGaps * settings_.options.gap * std::abs(bound_);
    const Heuristic rens = [work = kDenseAllowances * allowance(), this](Worker& w) {
      search_neighbourhood(w, Neighbourhood::rens, bound_, work);
    };
    if (settings_.depth == 0 && has_dense_inverse() && !attempt({&rens, 1})) return end_;
    if (!separate_beside(
            [work = allowance(), hope](Worker& w) { dive(w, DivingRule::upward, work, hope); }))
      return end_;
  }
  if (!separate([] { return true; })) return end_;
  if (cuts_) cuts_->remove_slack_cuts(1);
  if (!solve()) return end_;
  if (has_fixed(kPromptRestartShare)) return End::restart;
  if (!improve_solution()) return end_;
  if (has_fixed(kPromptRestartShare)) return End::restart;
  // A symmetric model loses its cuts in a restart.
  return !worker_.shared.symmetry.is_widespread() && has_fixed(kRestartShare) ? End::restart
                                                                              : End::branch;
}

}  // namespace infimum::mip
