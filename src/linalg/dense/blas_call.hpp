#pragma once

#include <optional>

#include "base/fork.hpp"
#include "parallel/thread_budget.hpp"

namespace infimum::linalg {

/// One must live around each call to BLAS or LAPACK.
///
/// It holds off a fork, as OpenBLAS has locks and buffers for the whole process. And it keeps the
/// call safe if the host has loaded another library than the OpenMP build of OpenBLAS first.
class BlasCall {
 public:
  BlasCall();
  BlasCall(const BlasCall&) = delete;
  BlasCall& operator=(const BlasCall&) = delete;
  ~BlasCall();

 private:
  ForkGuard no_fork_;
  std::optional<ThreadBudget> one_thread_;
};

}  // namespace infimum::linalg
