#include "mip/search/branch_and_cut.hpp"

#include <algorithm>

#include "lp/driver/driver.hpp"
#include "lp/model/renumbering.hpp"
#include "mip/presolve/counts.hpp"
#include "mip/presolve/presolve.hpp"
#include "mip/search/root.hpp"
#include "mip/search/tree.hpp"

namespace infimum::mip {
namespace {

constexpr int kMostRestarts = 10;
constexpr int kMostNeighbourhoodRestarts = 2;
/// A smaller root goes straight to the dual simplex.
constexpr Index kLeastRacedRows = 1000;
/// A larger neighbourhood is solved sooner from scratch than from the remains of a basis.
constexpr Index kLargestProjectedRows = 30'000;
/// A neighbourhood that presolve leaves this share of its rows is searched as it is.
constexpr double kKeptRowShare = 0.6;
/// Of the usual work.
constexpr double kNeighbourhoodProbing = 0.3;

class Search {
 public:
  Search(const Verifier& verify, const Settings& settings, Monitor& monitor)
      : verify_(verify),
        settings_(settings),
        options_(settings.options),
        monitor_(monitor),
        incumbent_(frame_, {options_.gap, options_.absolute_gap}, settings.limit) {
    frame_.verify = [this](std::vector<double> x) {
      for (auto step = reductions_.rbegin(); step != reductions_.rend(); ++step)
        x = step->restore(std::move(x));
      return verify_(std::move(x));
    };
    if (settings.start != nullptr) incumbent_.adopt(*settings.start);
  }

  Outcome run(const LinearProgram& lp) {
    try {
      next_ = Start{lp, settings_.basis != nullptr ? *settings_.basis : Basis{}};
      for (; next_; outcome_.restarts += next_ ? 1 : 0) search(*std::exchange(next_, std::nullopt));
      outcome_.status = final_status();
    } catch (const Halt& halt) {
      outcome_.status = halt.status;
    }
    outcome_.best = incumbent_.best();
    outcome_.bound = std::min(outcome_.bound, incumbent_.objective());
    outcome_.is_last = true;
    if (settings_.on_news) settings_.on_news(outcome_);
    return outcome_;
  }

 private:
  struct Start {
    LinearProgram lp;
    Basis basis;
  };

  [[nodiscard]] bool presolves() const {
    return options_.presolve && settings_.disjunctions.empty();
  }

  [[nodiscard]] Status final_status() const {
    if (!incumbent_.closes_gap(outcome_.bound)) return Status::numerical_trouble;
    return incumbent_.best() ? Status::optimal : Status::infeasible;
  }

  /// False if nothing is left to search.
  bool reduce(Start& start) {
    const Stopwatch clock;
    std::optional<Reduction> reduction =
        presolves() ? presolve(start.lp, settings_.depth == 0 ? 1 : kNeighbourhoodProbing, monitor_)
                    : unreduced(std::move(start.lp));
    outcome_.presolve_seconds += clock.seconds();
    if (!reduction) return false;
    // An optimal basis is worth more than a small reduction, which would spoil it.
    if (settings_.depth > 0 && presolves() &&
        reduction->lp.rows() > std::max<double>(kLeastRacedRows, kKeptRowShare * start.lp.rows())) {
      outcome_.work += reduction->work;
      reduction = unreduced(std::move(start.lp));
      is_kept_whole_ = true;
    }
    if (const LinearProgram& lp = reduction->lp; reductions_.empty())
      outcome_.reduced = {lp.rows(), lp.cols(), lp.matrix.nonzeros()};
    if (settings_.depth == 0 && presolves()) add_counts(*reduction);
    start = {std::move(reduction->lp), reduction->project(start.basis)};
    if (!is_kept_whole_ && settings_.depth > 0 && start.lp.rows() > kLargestProjectedRows)
      start.basis = {};
    outcome_.work += reduction->work;
    frame_.origin =
        reductions_.empty() ? reduction->cols : lp::picked(frame_.origin, reduction->cols);
    frame_.origin.resize(start.lp.cols(), -1);
    pseudocosts_ = pseudocosts_ ? pseudocosts_->restricted(reduction->cols, start.lp.cols())
                                : Pseudocosts(start.lp.cols());
    reductions_.push_back(std::move(*reduction));
    return true;
  }

  /// By the method that the user chose. Returns a guess at the work that it took.
  double solve_first_relaxation(const LinearProgram& lp, Basis& basis) {
    const bool is_plain = options_.method == LpMethod::automatic && lp.rows() < kLeastRacedRows;
    if (!basis.empty() || is_plain) return 0;
    LpOptions options = options_;
    options.crossover = true;
    options.tolerance = LpOptions{}.tolerance;
    const std::int64_t before = monitor_.iterations();
    lp::DriverResult driven = lp::drive(lp, nullptr, options, monitor_);
    const std::int64_t iterations = monitor_.iterations() - before;
    outcome_.iterations += iterations;
    outcome_.root_method = driven.result.method;
    basis = std::move(driven.basis);
    const double pivots =
        driven.result.method == LpMethod::simplex ? static_cast<double>(iterations) : lp.rows();
    return pivots * (5000 + lp.rows());
  }

  void search(Start start) {
    if (!reduce(start)) return raise_bound(kInfinity);
    const Model model(std::move(start.lp), settings_.disjunctions);
    frame_.objective_step = model.objective_step;
    frame_.offset = model.lp.offset;
    const PropagationRows rows(model);
    Domain domain(rows);
    if (!domain.propagate()) return raise_bound(kInfinity);
    const Witness witness =
        settings_.known != nullptr ? Witness(model, frame_, *settings_.known, monitor_) : Witness();
    if (outcome_.restarts == 0)
      outcome_.has_dropped_known = settings_.known != nullptr && !witness.is_active();
    const double first_work = solve_first_relaxation(model.lp, start.basis);
    poll();
    const auto seed = static_cast<std::uint32_t>(options_.seed + outcome_.restarts);
    const Symmetry symmetry(model);
    Worker worker({model, settings_, monitor_, witness, symmetry}, std::move(domain),
                  Relaxation(model, model.lp, {.basis = std::move(start.basis)}, monitor_),
                  incumbent_, *pseudocosts_, seed);
    before_ = outcome_;
    std::optional<Tree> tree;
    try {
      if (search_root(worker, first_work))
        search_tree(worker, tree.emplace(worker, outcome_.bound));
    } catch (const Halt&) {
      if (tree) tree->merge_incumbents();
      take_stock(worker, tree ? &*tree : nullptr);
      throw;
    }
  }

  [[nodiscard]] bool may_restart() const {
    return presolves() && !is_kept_whole_ &&
           outcome_.restarts < (settings_.depth == 0 ? kMostRestarts : kMostNeighbourhoodRestarts);
  }

  /// True if the tree comes next.
  bool search_root(Worker& worker, double first_work) {
    const auto report = [&](double bound) {
      raise_bound(bound);
      take_stock(worker, nullptr);
      poll();
    };
    const Root::End end =
        Root(worker, report, first_work, may_restart()).run(outcome_.restarts == 0);
    take_stock(worker, nullptr);
    outcome_.cuts += worker.relaxation.program().rows() - worker.model().rows();
    if (end == Root::End::unbounded) throw Halt{Status::unbounded};
    if (end == Root::End::closed) raise_bound(worker.least_pruned);
    if (end == Root::End::restart) prepare_restart(worker);
    return end == Root::End::branch;
  }

  void search_tree(Worker& worker, Tree& tree) {
    for (bool is_open = true; is_open && !incumbent_.closes_gap(outcome_.bound);) {
      poll();
      if (outcome_.nodes >= options_.node_limit) throw Halt{Status::node_limit};
      if (may_restart() && tree.wants_restart()) return prepare_restart(worker);
      is_open =
          tree.run_round(options_.node_limit - outcome_.nodes, settings_.most_work - outcome_.work);
      take_stock(worker, &tree);
      raise_bound(tree.bound());
    }
  }

  void prepare_restart(Worker& worker) {
    if (!worker.return_to_root()) return raise_bound(kInfinity);
    next_ = Start{worker.relaxation.program(), worker.relaxation.basis()};
    // Cuts would hide the symmetry.
    if (worker.shared.symmetry.is_widespread()) {
      next_->lp = worker.model().lp;
      next_->basis.rows.resize(next_->lp.rows());
    }
    worker.domain.copy_bounds_to(next_->lp);
    pseudocosts_ = worker.pseudocosts;
  }

  void raise_bound(double bound) {
    outcome_.bound = std::max(outcome_.bound, incumbent_.rounded_up(bound));
  }

  void take_stock(const Worker& worker, const Tree* tree) {
    incumbent_.merge(worker.incumbent);
    outcome_.best = incumbent_.best();
    outcome_.nodes = before_.nodes + (tree != nullptr ? tree->nodes() : 0);
    outcome_.iterations =
        std::max(outcome_.iterations, before_.iterations + worker.iterations() +
                                          (tree != nullptr ? tree->other_iterations() : 0));
    outcome_.work = before_.work + worker.work() + (tree != nullptr ? tree->other_work() : 0);
  }

  void poll() {
    if (settings_.on_news) settings_.on_news(outcome_);
    monitor_.halt_if_expired();
    if (incumbent_.objective() <= settings_.target) throw Halt{Status::feasible};
    if (outcome_.iterations >= options_.max_iterations) throw Halt{Status::iteration_limit};
    if (outcome_.work >= settings_.most_work) throw Halt{Status::node_limit};
  }

  const Verifier& verify_;
  const Settings& settings_;
  const LpOptions& options_;
  Monitor& monitor_;
  std::vector<Reduction> reductions_;
  Frame frame_;
  Incumbent incumbent_;
  std::optional<Pseudocosts> pseudocosts_;
  std::optional<Start> next_;
  bool is_kept_whole_ = false;
  Outcome outcome_;
  Standing before_;  ///< When the present workers began.
};

}  // namespace

Outcome branch_and_cut(const LinearProgram& lp, const Verifier& verify, const Settings& settings,
                       Monitor& monitor) {
  return Search(verify, settings, monitor).run(lp);
}

}  // namespace infimum::mip
