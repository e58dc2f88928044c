#include "sim/predict/outputs.hpp"

#include "linalg/dense/dense_matrix.hpp"
#include "parallel/task_pool.hpp"
#include "sim/predict/panel.hpp"
#include "sim/predict/sweeper.hpp"

namespace infimum::sim {
namespace {

/// Each thread's samples between two releases of the input's pages.
constexpr Index kSamplesPerBatch = 512;

struct Workload {
  Index samples;
  Index lanes;   ///< Samples in a panel.
  double flops;  ///< For each sample.
};

/// Calls evaluate(worker, range) for each panel of samples. A thread has a worker from make().
template <class Make, class Evaluate>
void for_panels(const Workload& work, const Samples& samples, int most_threads,
                const Monitor& monitor, Make make, Evaluate evaluate) {
  const Range all{0, work.samples};
  const Index count = linalg::block_count(work.samples, work.lanes);
  if (count == 1) {  // Asking the system for its cores would take as long.
    auto worker = make();
    evaluate(worker, all);
    return;
  }
  TaskPool pool(most_threads, monitor);
  const Index threads = std::min(pool.threads(), count);
  std::vector<decltype(make())> workers;
  workers.reserve(threads);
  for (Index thread = 0; thread < threads; ++thread) workers.push_back(make());
  const Index most = threads * kSamplesPerBatch / work.lanes;
  for (Index first = 0; first < count; first += most) {
    const Range batch = Range{0, count}.slice(first, most);
    pool.run(threads, work.flops * work.lanes * batch.size, [&](Index thread) {
      const Range own = batch.part(thread, threads);
      for (Index k = own.first; k < own.end(); ++k)
        evaluate(workers[thread], all.slice(k * work.lanes, work.lanes));
    });
    samples.release();
  }
}

template <class Real>
Outputs swept_outputs(const SlicedModel& model, const Samples& samples,
                      const PredictOptions& options, const Monitor& monitor) {
  const std::size_t width = model.output_slots().size;
  Outputs outputs{Vector(samples.count() * width), std::min(samples.count(), 1)};
  if (outputs.sweeps > options.max_iterations) throw Halt{Status::iteration_limit};
  for_panels(
      {samples.count(), kSweepLanes<Real>, 2 * static_cast<double>(model.entries())}, samples,
      options.threads, monitor, [&] { return Sweeper<Real>(model, samples); },
      [&](Sweeper<Real>& sweeper, Range own) {
        monitor.halt_if_expired();
        sweeper.run(own, outputs.values.data() + own.first * width);
      });
  return outputs;
}

}  // namespace

Outputs outputs_of(const RowModel& model, const Samples& samples, std::span<const Index> chosen,
                   const PredictOptions& options, const Monitor& monitor) {
  const auto count = static_cast<Index>(chosen.size());
  const std::size_t width = model.outputs();
  Outputs outputs{Vector(count * width)};
  std::vector<std::int64_t> sweeps(linalg::block_count(count, kLanes));
  const auto evaluate = [&](Panel& panel, Range range) {
    const auto own = chosen.subspan(range.first, range.size);
    panel.load(samples, own);
    if (own.back() - own.front() >= kLanes) samples.release();
    do {
      monitor.halt_if_expired();
      if (sweeps[range.first / kLanes]++ == options.max_iterations)
        throw Halt{Status::iteration_limit};
    } while (!panel.sweep(options.tolerance));
    for (Index k = 0; k < model.outputs(); ++k) {
      const Line line = panel.output(k);
      for (Index lane = 0; lane < range.size; ++lane)
        outputs.values[(range.first + lane) * width + k] = line[lane];
    }
  };
  double flops = 0;
  for (const SparseRow& row : model.rows) flops += 2.0 * row.size();
  const auto make = [&] { return Panel(model); };
  for_panels({count, kLanes, flops}, samples, options.threads, monitor, make, evaluate);
  if (count > 0) outputs.sweeps = std::ranges::max(sweeps);
  return outputs;
}

Outputs outputs_of(const SlicedModel& model, const Samples& samples, const PredictOptions& options,
                   const Monitor& monitor) {
  return options.precision == SimPrecision::float32
             ? swept_outputs<float>(model, samples, options, monitor)
             : swept_outputs<double>(model, samples, options, monitor);
}

}  // namespace infimum::sim
