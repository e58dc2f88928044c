#include <condition_variable>
#include <deque>
#include <future>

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
      TaskPool(threads).run(static_cast<Index>(models_.size()), kInfinity,
                            [&](Index k) { solve(k); });
    } else {
      share_among(device::split_devices(options_.device));
    }
    return std::move(results_);
  }

 private:
  /// One loads while the other pivots. They mostly wait, so they do not count as threads.
  static constexpr int kWorkersPerChip = 2;

  struct Chip {
    std::string name;
    std::mutex mutex;
    std::optional<device::ChannelUse> use;

    std::shared_ptr<device::Channel> channel() {
      const std::lock_guard guard(mutex);
      if (!use || !use->shared()->is_usable()) {
        use.reset();
        use.emplace(device::open_channel(name));
      }
      return use->shared();
    }
  };

  /// False if the chip has failed.
  bool solve(std::size_t k, Chip* chip = nullptr) {
    SimplexSolver& model = *models_[k];
    bool has_worked = true;
    try {
      if (chip != nullptr) model.session_->lend(chip->channel());
      results_[k] = {model.solve(options_, control_)};
    } catch (const DeviceError&) {
      results_[k].error = std::current_exception();
      has_worked = false;
    } catch (...) {
      results_[k].error = std::current_exception();
    }
    if (chip != nullptr) model.session_->lend(nullptr);
    return has_worked;
  }

  void share_among(const std::vector<std::string>& names) {
    std::vector<Chip> chips(names.size());
    for (std::size_t k = 0; k < models_.size(); ++k) waiting_.push_back(k);
    for (std::size_t c = 0; c < chips.size(); ++c) chips[c].name = names[c];
    std::vector<std::future<void>> workers;
    for (int round = 0; round < kWorkersPerChip; ++round) {
      for (Chip& chip : chips) {
        // Every chip gets a model before any gets a second.
        workers.push_back(
            std::async(std::launch::async, &BatchSolver::work, this, std::ref(chip), take(false)));
      }
    }
    for (std::future<void>& worker : workers) worker.get();
    for (const std::size_t k : waiting_) results_[k].error = first_failure_;
  }

  void work(Chip& chip, std::optional<std::size_t> first) {
    for (auto k = first ? first : take(true); k; k = take(true)) {
      const bool has_worked = solve(*k, &chip);
      const std::lock_guard guard(mutex_);
      --under_way_;
      changed_.notify_all();
      if (has_worked) continue;
      if (!first_failure_) first_failure_ = results_[*k].error;
      waiting_.push_front(*k);
      return;
    }
  }

  /// The next model. One that is under way may yet come back, which is worth waiting for.
  std::optional<std::size_t> take(bool waits) {
    std::unique_lock guard(mutex_);
    if (waits) changed_.wait(guard, [&] { return !waiting_.empty() || under_way_ == 0; });
    if (waiting_.empty()) return std::nullopt;
    const std::size_t k = waiting_.front();
    waiting_.pop_front();
    ++under_way_;
    return k;
  }

  std::span<SimplexSolver* const> models_;
  LpOptions options_;
  Control control_;
  std::vector<BatchResult> results_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::size_t> waiting_;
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
