#pragma once

#include <mpi.h>

#include <chrono>
#include <thread>

#include "parallel/mpi/module/checked.hpp"

namespace infimum {

inline constexpr std::chrono::microseconds kNap{50};

/// Completes a request. MPI's own wait would spin on its core for as long as the others take.
inline void wait_with_backoff(MPI_Request& request) {
  constexpr std::chrono::microseconds kSpin{200};
  const auto nap_time = std::chrono::steady_clock::now() + kSpin;
  for (int done = 0; done == 0;) {
    if (std::chrono::steady_clock::now() > nap_time) std::this_thread::sleep_for(kNap);
    check_mpi(MPI_Test(&request, &done, MPI_STATUS_IGNORE));
  }
}

}  // namespace infimum
