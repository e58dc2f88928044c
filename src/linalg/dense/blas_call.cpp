#include "linalg/dense/blas_call.hpp"

#include <cblas.h>
#include <dlfcn.h>
#include <omp.h>

#include <mutex>

#include "base/loaded_object.hpp"
#include "base/workarounds.hpp"
#include "linalg/dense/lapack.hpp"

namespace infimum::linalg {
namespace {

constexpr int kNotOpenBlas = -1;

/// Only taken under a ForkGuard.
std::mutex blas_mutex;
/// For the pthread build: our calls under way, and the host's thread count from before them.
int open_blas_calls = 0;
int hosts_blas_threads = 1;

/// openblas_get_parallel() of the library that the loader has bound `routine` to. That may be a
/// front for OpenBLAS, as Debian's libblas.so.3 is.
int threading_behind(const void* routine) {
  const LoadedObject bound = object_holding(routine);
  const LoadedObject openblas =
      object_holding(reinterpret_cast<const void*>(&openblas_get_parallel));
  if (bound.position == openblas.position) return openblas_get_parallel();
  void* library = dlopen(bound.path, RTLD_LAZY | RTLD_NOLOAD);
  if (library == nullptr) return kNotOpenBlas;
  void* query = dlsym(library, "openblas_get_parallel");
  dlclose(library);
  return query != nullptr ? reinterpret_cast<int (*)()>(query)() : kNotOpenBlas;
}

[[gnu::constructor]] void identify_blas() {
  const int threading = openblas_get_parallel();
  if (threading_behind(reinterpret_cast<const void*>(&cblas_dgemm)) != threading ||
      threading_behind(reinterpret_cast<const void*>(&dpotrf_)) != threading) {
    adopt(Workaround::foreign_blas);
  } else if (threading == OPENBLAS_SEQUENTIAL) {
    adopt(Workaround::serial_blas);
  } else if (threading == OPENBLAS_THREAD) {
    adopt(Workaround::pthread_blas);
  }
}

/// A serial OpenBLAS is thread-safe only if it was built with USE_LOCKING, which 0.3.21 does not
/// tell. Of another library we know nothing.
bool calls_take_turns() {
  return is_adopted(Workaround::serial_blas) || is_adopted(Workaround::foreign_blas);
}

}  // namespace

BlasCall::BlasCall() {
  // Within a region, even of one thread, a list in OMP_NUM_THREADS overrides the budget.
  if (omp_get_level() > 0 || may_have_lost_workers()) one_thread_.emplace(1);
  if (calls_take_turns()) blas_mutex.lock();
  if (!is_adopted(Workaround::pthread_blas)) return;
  // This build has one thread count for the whole process, so it cannot follow each budget.
  const std::scoped_lock lock(blas_mutex);
  if (open_blas_calls++ > 0) return;
  hosts_blas_threads = openblas_get_num_threads();
  openblas_set_num_threads(1);
}

BlasCall::~BlasCall() {
  if (calls_take_turns()) blas_mutex.unlock();
  if (!is_adopted(Workaround::pthread_blas)) return;
  const std::scoped_lock lock(blas_mutex);
  if (--open_blas_calls == 0) openblas_set_num_threads(hosts_blas_threads);
}

}  // namespace infimum::linalg
