#include <condition_variable>
#include <future>
#include <list>

#include "infimum/error.hpp"
#include "infimum/lp_batch.hpp"
#include "lp/driver/method_choice.hpp"
#include "lp/persistent/session.hpp"
#include "parallel/task_pool.hpp"

namespace infimum {

class BatchSolver {
 public:
  BatchSolver(std::span<SimplexSolver* const> models, LpOptions options, const Control& control)
      : models_(models),
        options_(std::move(options)),
        control_{control.stop},
        results_(models.size()) {}

  std::vector<BatchResult> run() {
    validate(options_);
    const int threads = std::exchange(options_.threads, 1);
    if (options_.device == "cpu" || lp::is_opencl(options_)) {
      TaskPool(threads).run(static_cast<Index>(models_.size()), kInfinity, [&](Index k) {
        Job job{static_cast<std::size_t>(k)};
        solve(job);
      });
    } else {
      share_among(device::split_devices(options_.device));
    }
    return std::move(results_);
  }

 private:
  struct Chip {
    std::string name;
    std::mutex mutex;
    std::optional<device::ChannelUse> use;
    std::exception_ptr failure;
  };
  struct Job {
    std::size_t model;
    std::vector<const Chip*> refusers;
    std::vector<std::string> warnings;
  };
  enum class Ending { done, refused, failed };

  /// Reaching a chip is no part of any model's time. A failure is final.
  std::shared_ptr<device::Channel> channel_of(Chip& chip) const {
    const std::lock_guard guard(chip.mutex);
    if (chip.failure) std::rethrow_exception(chip.failure);
    if (chip.use && chip.use->shared()->is_usable()) return chip.use->shared();
    chip.use.reset();
    try {
      Monitor monitor({}, control_);
      static_cast<void>(
          device::Accelerator(chip.use.emplace(device::open_channel(chip.name)), monitor));
    } catch (const Halt&) {
      // The solve meets the same request to stop.
    } catch (const DeviceError&) {
      chip.failure = std::current_exception();
      throw;
    }
    return chip.use->shared();
  }

  Ending solve(Job& job, Chip* chip = nullptr) {
    SimplexSolver& model = *models_[job.model];
    BatchResult& result = results_[job.model];
    Ending ending = Ending::done;
    try {
      if (chip != nullptr) model.session_->lend(channel_of(*chip));
      result = {model.solve(options_, control_)};
      result.evidence.warnings.insert(result.evidence.warnings.end(), job.warnings.begin(),
                                      job.warnings.end());
      if (chip != nullptr) model.session_->lend(nullptr);
      // The time may have run out because the chip has fallen silent.
      if (chip != nullptr && result.status == Status::time_limit) channel_of(*chip);
    } catch (const DeviceError& error) {
      result = {{}, std::current_exception()};
      job.warnings.push_back(std::string("moved to another device, as ") + error.what());
      ending = Ending::failed;
    } catch (...) {
      result = {{}, std::current_exception()};
      job.refusers.push_back(chip);
      ending = Ending::refused;
    }
    if (chip != nullptr) model.session_->lend(nullptr);
    return ending;
  }

  void share_among(const std::vector<std::string>& names) {
    chips_ = names.size();
    std::vector<Chip> chips(chips_);
    for (std::size_t k = 0; k < models_.size(); ++k) waiting_.push_back({k});
    for (std::size_t c = 0; c < chips.size(); ++c) chips[c].name = names[c];
    // A second worker loads while the first pivots. But its model's time would run while it waits.
    const int workers_per_chip = std::isfinite(options_.time_limit) ? 1 : 2;
    std::vector<std::future<void>> workers;
    {
      const std::lock_guard guard(mutex_);  // Every chip gets a model before any gets a second.
      for (int round = 0; round < workers_per_chip; ++round) {
        for (Chip& chip : chips)
          workers.push_back(
              std::async(std::launch::async, &BatchSolver::work, this, std::ref(chip), take(chip)));
      }
    }
    for (std::future<void>& worker : workers) worker.get();
    for (const Job& job : waiting_) {
      if (!results_[job.model].error) results_[job.model].error = first_failure_;
    }
  }

  /// A model that this chip refuses, or on which it fails, goes back for the others. So a worker
  /// stays for as long as any model is under way.
  void work(Chip& chip, std::optional<Job> job) {
    while (true) {
      const Ending ending = job ? solve(*job, &chip) : Ending::done;
      std::unique_lock guard(mutex_);
      if (job) --under_way_;
      if (ending == Ending::failed && !first_failure_) first_failure_ = results_[job->model].error;
      if (ending == Ending::failed) waiting_.push_front(std::move(*job));
      if (ending == Ending::refused && job->refusers.size() < chips_)
        waiting_.push_front(std::move(*job));
      changed_.notify_all();
      if (ending == Ending::failed) return;
      changed_.wait(guard, [&] { return (job = take(chip)).has_value() || under_way_ == 0; });
      if (!job) return;
    }
  }

  /// The mutex must be held.
  std::optional<Job> take(const Chip& chip) {
    const auto found = std::ranges::find_if(
        waiting_, [&](const Job& job) { return std::ranges::count(job.refusers, &chip) == 0; });
    if (found == waiting_.end()) return std::nullopt;
    Job job = std::move(*found);
    waiting_.erase(found);
    ++under_way_;
    return job;
  }

  std::span<SimplexSolver* const> models_;
  LpOptions options_;
  Control control_;
  std::vector<BatchResult> results_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::list<Job> waiting_;
  std::size_t chips_ = 0;
  int under_way_ = 0;
  std::exception_ptr first_failure_;
};

std::vector<BatchResult> solve_all(std::span<SimplexSolver* const> models, const LpOptions& options,
                                   const Control& control) {
  std::vector<SimplexSolver*> sorted(models.begin(), models.end());
  std::ranges::sort(sorted);
  if (std::ranges::adjacent_find(sorted) != sorted.end())
    throw InputError("a model appears twice; pass a copy of it");
  return BatchSolver(models, options, control).run();
}

}  // namespace infimum
