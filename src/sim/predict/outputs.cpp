#include "sim/predict/outputs.hpp"

#include "linalg/dense/dense_matrix.hpp"
#include "parallel/task_pool.hpp"
#include "sim/predict/panel.hpp"

namespace infimum::sim {
namespace {

/// Each thread's panels between two releases of the input's pages.
constexpr Index kPanelsPerBatch = 16;

}  // namespace

Outputs outputs_of(const RowModel& model, const Samples& samples, std::span<const Index> chosen,
                   const PredictOptions& options, const Monitor& monitor) {
  const Index count = linalg::block_count(static_cast<Index>(chosen.size()), kLanes);
  const Index threads = std::min(ThreadBudget(options.threads).threads(), count);
  std::vector<Panel> panels(threads, Panel(model));
  std::vector<std::int64_t> sweeps(threads);
  std::vector<char> is_short_of_sweeps(threads);
  const std::size_t width = model.outputs();
  Outputs outputs{Vector(chosen.size() * width)};

  const auto evaluate = [&](Index thread, std::size_t first) {
    const auto own = chosen.subspan(first, std::min<std::size_t>(kLanes, chosen.size() - first));
    Panel& panel = panels[thread];
    panel.load(samples, own);
    if (own.back() - own.front() >= kLanes) samples.release();
    for (std::int64_t done = 0; !monitor.expired();) {
      if (done == options.max_iterations) {
        is_short_of_sweeps[thread] = 1;
        return;
      }
      sweeps[thread] = std::max(sweeps[thread], ++done);
      if (panel.sweep(options.tolerance)) break;
    }
    for (Index k = 0; k < model.outputs(); ++k) {
      const Line line = panel.output(k);
      for (std::size_t lane = 0; lane < own.size(); ++lane) {
        outputs.values[(first + lane) * width + k] = line[lane];
      }
    }
  };

  double flops = 0;
  for (const SparseRow& row : model.rows) flops += 2.0 * kLanes * row.size();
  TaskPool pool(options.threads, monitor);
  for (Index first = 0; first < count; first += threads * kPanelsPerBatch) {
    const Range batch{first, std::min(threads * kPanelsPerBatch, count - first)};
    pool.run(threads, flops * batch.size, [&](Index thread) {
      const Range own = batch.part(thread, threads);
      for (std::size_t k = own.first; k < static_cast<std::size_t>(own.end()); ++k) {
        evaluate(thread, k * kLanes);
      }
    });
    samples.release();
    monitor.halt_if_expired();
    if (std::ranges::max(is_short_of_sweeps) != 0) throw Halt{Status::iteration_limit};
    outputs.sweeps = std::ranges::max(sweeps);
  }
  return outputs;
}

}  // namespace infimum::sim
