#include "base/fork.hpp"

#include <omp.h>
#include <pthread.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <string>

#include "base/loaded_object.hpp"

namespace infimum {
namespace {

/// Guards read, and a fork writes. Writers go first, or a busy team would starve the fork.
constexpr pthread_rwlock_t kOpenGate = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;
pthread_rwlock_t fork_gate = kOpenGate;

/// Of the process's first thread, which in a child is the one that forked.
bool first_thread_is_bereft = false;
thread_local bool has_kept_workers = false;

void before_fork() {
  has_kept_workers = may_have_lost_workers() || omp_pause_resource_all(omp_pause_soft) != 0;
  pthread_rwlock_wrlock(&fork_gate);
}

void after_fork_in_parent() {
  pthread_rwlock_unlock(&fork_gate);
}

void after_fork_in_child() {
  fork_gate = kOpenGate;  // The lock knows its owner by a thread ID, which has changed.
  first_thread_is_bereft = has_kept_workers;
}

bool is_openmp_older_than_library() {
  return object_holding(reinterpret_cast<const void*>(&omp_get_level)).position <
         object_holding(&fork_gate).position;
}

/// PF_FORKNOEXEC, among the flags in the seventh field after the name in /proc/PID/stat.
bool is_forked_without_exec() {
  constexpr unsigned kForkedFlag = 0x40;
  constexpr int kFieldsBeforeFlags = 6;
  std::string text;
  std::getline(std::ifstream("/proc/self/stat"), text, '\0');
  std::istringstream fields(text.substr(text.rfind(')') + 1));
  for (int k = 0; k < kFieldsBeforeFlags; ++k) fields >> text;
  unsigned flags = 0;
  fields >> flags;
  return (flags & kForkedFlag) != 0;
}

// At load, since the host may use OpenMP and fork before its first solve. Handlers prepare in the
// reverse order of registration, so calls have drained before OpenBLAS's own frees their buffers.
[[gnu::constructor]] void watch_forks() {
  first_thread_is_bereft = is_openmp_older_than_library() && is_forked_without_exec();
  pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

}  // namespace

ForkGuard::ForkGuard() {
  pthread_rwlock_rdlock(&fork_gate);
}

ForkGuard::~ForkGuard() {
  pthread_rwlock_unlock(&fork_gate);
}

bool may_have_lost_workers() {
  return first_thread_is_bereft && gettid() == getpid();
}

}  // namespace infimum
