#pragma once

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "parallel/mpi/module/checked.hpp"

namespace infimum {

inline constexpr std::chrono::microseconds kNap{50};

/// Completes a request. MPI's own wait would spin on its core for as long as the others take.
inline void wait_with_backoff(MPI_Request& request) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::microseconds kSpin{200};
  constexpr std::chrono::milliseconds kLongestNap{1};
  // A nap is this fraction of the wait so far, which bounds both the delay and the wake-ups.
  constexpr int kNapsPerWait = 32;
  const Clock::time_point start = Clock::now();
  for (int done = 0; done == 0;) {
    if (const Clock::duration waited = Clock::now() - start; waited > kSpin) {
      std::this_thread::sleep_for(
          std::clamp<Clock::duration>(waited / kNapsPerWait, kNap, kLongestNap));
    }
    check_mpi(MPI_Test(&request, &done, MPI_STATUS_IGNORE));
  }
}

}  // namespace infimum
