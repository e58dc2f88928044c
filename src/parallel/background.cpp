#include "parallel/background.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <memory>
#include <thread>

namespace infimum {

void run_errands(std::vector<Errand> errands, int threads, Monitor& monitor,
                 std::string_view phase) {
  struct Shared {
    std::vector<Errand> errands;
    std::atomic<std::size_t> next{0};
    StopToken stop;
  };
  const auto shared = std::make_shared<Shared>();
  shared->errands = std::move(errands);
  const auto work = [shared] {
    for (std::size_t k = shared->next++; k < shared->errands.size(); k = shared->next++) {
      if (!shared->stop.stop_requested()) shared->errands[k](shared->stop);
    }
  };
  if (threads == 0) return work();

  std::vector<std::future<void>> ends;
  try {
    while (ends.size() < std::min<std::size_t>(threads, shared->errands.size())) {
      std::packaged_task<void()> task(work);
      ends.push_back(task.get_future());
      std::thread(std::move(task)).detach();
    }
    for (std::future<void>& end : ends) {
      while (end.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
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
