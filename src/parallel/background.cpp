#include "parallel/background.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <memory>
#include <thread>

namespace infimum {

void run_in_background(std::vector<BackgroundTask> tasks, int threads, Monitor& monitor,
                       std::string_view phase) {
  struct Shared {
    std::vector<BackgroundTask> tasks;
    std::atomic<std::size_t> next{0};
    StopToken stop;
  };
  const auto shared = std::make_shared<Shared>();
  shared->tasks = std::move(tasks);
  const auto work = [shared] {
    for (std::size_t k = shared->next++; k < shared->tasks.size(); k = shared->next++) {
      if (!shared->stop.stop_requested()) shared->tasks[k](shared->stop);
    }
  };
  if (threads == 0) return work();

  std::vector<std::future<void>> ends;
  try {
    while (ends.size() < std::min<std::size_t>(threads, shared->tasks.size())) {
      std::packaged_task<void()> task(work);
      ends.push_back(task.get_future());
      std::thread(std::move(task)).detach();
    }
    for (std::future<void>& end : ends) {
      while (end.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
        monitor.halt_if_expired();
        if (monitor.progress_due()) monitor.report({.phase = phase});
      }
      end.get();
    }
  } catch (...) {
    shared->stop.request_stop();
    throw;
  }
}

}  // namespace infimum
