#include "parallel/thread_budget.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <cmath>
#include <cstdlib>

#include "base/control_group.hpp"
#include "base/fork.hpp"
#include "base/workarounds.hpp"

namespace infimum {
namespace {

/// The host's OpenMP settings on this thread, as they were before its outermost budget.
struct HostSettings {
  int budgets = 0;
  int threads = 1;
  int is_dynamic = 0;
};
thread_local HostSettings host_settings;

bool can_start_team() {
  if (may_have_lost_workers()) {
    adopt(Workaround::inherited_openmp);
    return false;
  }
  return omp_get_active_level() < omp_get_max_active_levels() &&
         !is_adopted(Workaround::single_threaded_mpi);
}

int granted(int requested) {
  // OpenMP reads the variable only as it loads, and a worker may have set it since.
  if (requested <= 0) {
    requested = std::min(host_settings.threads, threads_from_environment().value_or(INT_MAX));
  }
  return requested > 1 && can_start_team() ? std::min(requested, available_cores()) : 1;
}

}  // namespace

int available_cores() {
  // Read once, but under no lock, which a fork could inherit.
  static std::atomic<double> quota = 0;
  if (quota == 0) quota = std::ceil(ControlGroup().cores());
  const int allowed = std::min(omp_get_num_procs(), omp_get_thread_limit());
  return static_cast<int>(std::clamp<double>(quota, 1, allowed));
}

std::optional<int> threads_from_environment() {
  const char* text = std::getenv("OMP_NUM_THREADS");
  if (text == nullptr) return std::nullopt;
  char* end = nullptr;
  const long first = std::strtol(text, &end, 10);
  while (*end == ' ' || *end == '\t') ++end;
  if (first < 1 || (*end != '\0' && *end != ',')) return std::nullopt;
  return static_cast<int>(std::min<long>(first, INT_MAX));
}

void dismiss_idle_threads() {
  if (omp_get_level() == 0 && !may_have_lost_workers()) omp_pause_resource_all(omp_pause_soft);
}

// OpenBLAS built on OpenMP reads the calling thread's OpenMP setting at every call. Its threads
// wait for each other, so a team must not be smaller than it asked for, as OMP_DYNAMIC allows.
ThreadBudget::ThreadBudget(int requested) : earlier_(omp_get_max_threads()) {
  if (host_settings.budgets == 0) host_settings = {0, earlier_, omp_get_dynamic()};
  threads_ = granted(requested);
  ++host_settings.budgets;
  omp_set_num_threads(threads_);
  omp_set_dynamic(0);
}

ThreadBudget::~ThreadBudget() {
  omp_set_num_threads(earlier_);
  if (--host_settings.budgets == 0) omp_set_dynamic(host_settings.is_dynamic);
}

}  // namespace infimum
