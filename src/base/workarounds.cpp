#include "base/workarounds.hpp"

#include <array>
#include <atomic>

#include "infimum/process.hpp"

namespace infimum {
namespace {

/// In the order of Workaround.
constexpr auto kWorkaroundTexts = std::to_array<std::string_view>({
    "this process has loaded the pthread build of OpenBLAS, not the OpenMP build, so each BLAS "
    "call runs on one thread",
    "this process has loaded the serial build of OpenBLAS, not the OpenMP build, so BLAS calls "
    "run one at a time",
    "this process has loaded another BLAS or LAPACK ahead of the OpenMP build of OpenBLAS, so "
    "BLAS calls run one at a time, and the thread limit may not hold for them",
    "MPI was started with MPI_THREAD_SINGLE, so solves run on one thread; ask MPI_Init_thread for "
    "MPI_THREAD_FUNNELED or more",
    "a fork may have left the main thread without its OpenMP threads, so solves on it use no "
    "others; load infimum before forking, or solve on a new thread",
    "OpenCL does not survive a fork, and the parent process had used it, so fits run on the CPU; "
    "start workers by spawn or exec to give them the device",
});

std::array<std::atomic<bool>, kWorkaroundTexts.size()> adopted_workarounds{};

}  // namespace

void adopt(Workaround workaround) {
  adopted_workarounds[static_cast<std::size_t>(workaround)] = true;
}

bool is_adopted(Workaround workaround) {
  return adopted_workarounds[static_cast<std::size_t>(workaround)];
}

std::vector<std::string_view> process_warnings() {
  std::vector<std::string_view> warnings;
  for (std::size_t k = 0; k < kWorkaroundTexts.size(); ++k) {
    if (adopted_workarounds[k]) warnings.push_back(kWorkaroundTexts[k]);
  }
  return warnings;
}

}  // namespace infimum
