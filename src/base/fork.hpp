// Keeps the library usable in a forked child, which has only the thread that forked.
//
// GNU OpenMP keeps idle workers for each thread that has led a team, and in the child would wait
// for them for ever. So they are dismissed before each fork, and both sides start new ones.
#pragma once

namespace infimum {

/// While one lives, fork() waits. It covers calls that hold a lock of the whole process, which the
/// child could never release. A thread may have one at a time, and must not call the host under it.
class ForkGuard {
 public:
  ForkGuard();
  ForkGuard(const ForkGuard&) = delete;
  ForkGuard& operator=(const ForkGuard&) = delete;
  ~ForkGuard();
};

/// Whether the calling thread may have come through a fork with its workers not dismissed: the
/// library was loaded only afterwards, or the fork was inside a parallel region.
[[nodiscard]] bool may_have_lost_workers();

}  // namespace infimum
