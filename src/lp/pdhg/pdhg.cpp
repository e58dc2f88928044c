#include "lp/pdhg/pdhg.hpp"

#include "base/memory.hpp"
#include "lp/crossover/crossover.hpp"
#include "lp/model/scaling.hpp"
#include "lp/model/working_form.hpp"
#include "lp/pdhg/device_backend.hpp"
#include "lp/pdhg/host_backend.hpp"
#include "lp/pdhg/partition.hpp"
#include "lp/pdhg/preconditioner.hpp"
#include "lp/pdhg/ranks.hpp"
#include "lp/pdhg/search.hpp"
#include "lp/pdhg/sifting.hpp"
#include "lp/simplex/simplex.hpp"

namespace infimum::lp {
namespace pdhg {
namespace {

/// Crossover is tried at each of these errors in turn, until its repair is quick.
constexpr std::array kErrorsForVertex{1e-5, 1e-7, 1e-9};
/// From a worse point, the simplex method does better alone.
constexpr double kWorstErrorForVertex = 1e-2;
constexpr Index kLeastSiftedEntries = 5000;

class Engine {
 public:
  Engine(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor,
         const PdhgSettings& pdhg, PdhgUsage& usage)
      : lp_(lp), settings_(settings), monitor_(monitor), pdhg_(pdhg), usage_(usage) {
    settings_.start = nullptr;
  }

  LpSolution run() {
    if (lp_.matrix.nonzeros() == 0) return by_simplex();
    std::optional<Search> search;
    TaskPool pool(settings_.threads);
    std::unique_ptr<Backend> backend;
    try {
      const Stopwatch clock;
      monitor_.count_work(kSetUpIterations * iteration_work(lp_));
      Preconditioner scaling = precondition(lp_, pdhg_.scales, monitor_);
      backend = make_backend(scaling, pool);
      scaling.steps = {};
      record(backend->footprint());
      search.emplace(lp_, *backend, scaling.norm, scaling.primal_weight, pdhg_.judge, monitor_,
                     usage_);
      usage_.setup_seconds = clock.seconds();
      return solve(*search);
    } catch (const Halt& halt) {
      return {.status = halt.status,
              .x = search ? search->point()[kCols] : point_nearest_to_zero(lp_)};
    }
  }

 private:
  std::unique_ptr<Backend> make_backend(const Preconditioner& scaling, TaskPool& pool) {
    if (pdhg_.cluster != nullptr && pdhg_.cluster->size() > 1) {
      const BySide<int> grid = grid_for(lp_, pdhg_.cluster->size());
      usage_.grid_rows = grid[kRows];
      usage_.grid_cols = grid[kCols];
      return make_rank_backend(lp_, scaling.steps, pool, *pdhg_.cluster);
    }
    if (pdhg_.device != nullptr) {
      usage_.device = pdhg_.device->info().name;
      return make_device_backend(whole_block(lp_, scaling.steps), *pdhg_.device);
    }
    const auto on_host = [&pool](const LinearProgram& lp, const LineValues& steps) {
      return std::make_unique<HostBackend>(whole_block(lp, steps), pool, single_process());
    };
    if (lp_.matrix.nonzeros() < kLeastSiftedEntries) return on_host(lp_, scaling.steps);
    return make_sifting_backend(lp_, scaling, on_host, monitor_);
  }

  void record(const Footprint& footprint) {
    if (usage_.grid_rows * usage_.grid_cols > 1) return_free_memory();
    usage_.bytes = footprint.bytes;
    usage_.iteration_bytes = footprint.iteration_bytes;
    usage_.sent_bytes = footprint.sent_bytes;
  }

  LpSolution solve(Search& search) {
    if (pdhg_.most_work) search.give_up_after(*pdhg_.most_work / iteration_work(lp_));
    auto answer = pdhg_.interior_tolerance > 0 ? search.find_answer(pdhg_.interior_tolerance)
                                               : search.approach(kErrorsForVertex.front());
    if (answer) return std::move(*answer);
    if (search.has_stalled() && pdhg_.most_work) return {.status = Status::numerical_trouble};
    if (!(search.error() <= kWorstErrorForVertex)) return by_simplex();
    search.give_up_after(kInfinity);
    for (const double error : std::span(kErrorsForVertex).subspan(1)) {
      if (search.has_stalled() || search.error() <= error) continue;
      answer = by_crossover(search, static_cast<double>(usage_.iterations) * iteration_work(lp_));
      if (!answer) answer = search.approach(error);
      if (answer) return std::move(*answer);
    }
    return by_crossover(search, kInfinity).value_or(LpSolution{});
  }

  /// Runs `work` on the scaled model.
  template <class Work>
  std::optional<LpSolution> with_basis(const Work& work) {
    const Stopwatch clock;
    const std::int64_t before = monitor_.iterations();
    const double factor = monitor_.objective_factor();
    LinearProgram model = lp_;
    const Scaling scaling = pdhg_.scales ? Scaling(model, Scaling::Aim::largest) : Scaling();
    monitor_.set_objective_factor(factor * scaling.objective_factor());
    std::optional<LpSolution> solution = work(model, scaling);
    if (solution) scaling.undo(*solution);
    monitor_.set_objective_factor(factor);
    usage_.crossover_pivots += monitor_.iterations() - before;
    usage_.crossover_seconds += clock.seconds();
    return solution;
  }

  LpSolution by_simplex() {
    return with_basis([&](const LinearProgram& model, const Scaling&) {
             return solve_simplex(model, settings_, monitor_);
           })
        .value_or(LpSolution{});
  }

  std::optional<LpSolution> by_crossover(Search& search, double patience) {
    return with_basis([&](const LinearProgram& model, const Scaling& scaling) {
      LineValues z = search.point();
      LpSolution point{.x = std::move(z[kCols]), .y = std::move(z[kRows])};
      scaling.apply(point);
      return try_crossover(model, with_freedom(model, std::move(point.x), std::move(point.y)),
                           settings_, monitor_, patience);
    });
  }

  const LinearProgram& lp_;
  EngineSettings settings_;
  Monitor& monitor_;
  const PdhgSettings& pdhg_;
  PdhgUsage& usage_;
};

}  // namespace
}  // namespace pdhg

LpSolution solve_pdhg(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor,
                      const PdhgSettings& pdhg, PdhgUsage& usage) {
  return pdhg::Engine(lp, settings, monitor, pdhg, usage).run();
}

}  // namespace infimum::lp
