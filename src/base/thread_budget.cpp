#include "base/thread_budget.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>

#include "base/control_group.hpp"

namespace infimum {
namespace {

int granted(int requested) {
  if (requested == 1) return 1;
  return requested > 0 ? std::min(requested, available_cores()) : available_cores();
}

}  // namespace

int available_cores() {
  static const double quota = std::ceil(ControlGroup().cores());
  const int allowed = std::min(omp_get_num_procs(), omp_get_thread_limit());
  return static_cast<int>(std::clamp<double>(quota, 1, allowed));
}

// OpenBLAS built on OpenMP reads the calling thread's OpenMP setting at every call.
ThreadBudget::ThreadBudget(int requested)
    : threads_(granted(requested)), earlier_(omp_get_max_threads()) {
  omp_set_num_threads(threads_);
}

ThreadBudget::~ThreadBudget() {
  omp_set_num_threads(earlier_);
}

}  // namespace infimum
