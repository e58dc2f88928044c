#include "base/fork.hpp"

#include <gtest/gtest.h>
#include <omp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <thread>

#include "infimum/lp_solve.hpp"
#include "infimum/process.hpp"
#include "linalg/dense/blas.hpp"
#include "linalg/ldl/ordering.hpp"
#include "parallel/thread_budget.hpp"
#include "support/planted_lp.hpp"

namespace infimum {
namespace {

/// Whether `work` returns true in a forked child. A child that hangs is ended.
bool holds_in_child(const std::function<bool()>& work) {
  constexpr unsigned kPatience = 60;
  const pid_t child = fork();
  if (child == 0) {
    alarm(kPatience);
    _exit(work() ? 0 : 1);
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

int team_size(int requested) {
  const ThreadBudget budget(requested);
  int size = 0;
#pragma omp parallel reduction(+ : size)
  ++size;
  return size;
}

bool has_full_team() {
  return team_size(2) == std::min(2, available_cores());
}

/// Large enough for BLAS to use its threads.
bool multiplies() {
  constexpr Index kOrder = 160;
  const ThreadBudget budget(2);
  const linalg::DenseMatrix ones(kOrder, kOrder);
  const linalg::DenseMatrix product(kOrder, kOrder);
  for (Index j = 0; j < kOrder; ++j) std::ranges::fill(ones.view().column(j), 1);
  linalg::set_product(product.view(), ones.view(), ones.view());
  return product.view()(0, 0) == kOrder && product.view()(kOrder - 1, kOrder - 1) == kOrder;
}

bool dissects() {
  constexpr Index kNodes = 1000;
  linalg::Graph ring;
  for (Index v = 0; v < kNodes; ++v) {
    ring.index.push_back((v + 1) % kNodes);
    ring.index.push_back((v + kNodes - 1) % kNodes);
    ring.close_node();
  }
  return std::ssize(linalg::order_by_dissection(ring, StopToken()).order) == kNodes;
}

TEST(Fork, ChildrenAndGrandchildrenHaveThreads) {
  const auto works = [] { return has_full_team() && multiplies() && process_warnings().empty(); };
  ASSERT_TRUE(works());
  EXPECT_TRUE(holds_in_child([&] { return works() && holds_in_child(works) && works(); }));
  EXPECT_TRUE(works());
  std::thread([&] { EXPECT_TRUE(works() && holds_in_child(works)); }).join();
}

TEST(Fork, SolvesAfterTheHostsOwnOpenMp) {
  const testing::PlantedLp planted = testing::planted_lp(1, 60, 120, 20);
  int members = 0;
#pragma omp parallel num_threads(2) reduction(+ : members)
  ++members;
  for (const LpMethod method : {LpMethod::simplex, LpMethod::tableau, LpMethod::barrier}) {
    LpOptions options;
    options.method = method;
    options.threads = 2;
    EXPECT_TRUE(holds_in_child(
        [&] { return has_full_team() && solve(planted.lp, options).status == Status::optimal; }));
  }
}

TEST(Fork, WaitsForAnotherThreadsLibraryCalls) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer's allocator may itself be locked in the child";
#endif
  for (const auto call : {multiplies, dissects}) {
    std::atomic<bool> is_done = false;
    std::thread busy([&] {
      while (!is_done) EXPECT_TRUE(call());
    });
    for (int round = 0; round < 5 && !HasFailure(); ++round) EXPECT_TRUE(holds_in_child(call));
    is_done = true;
    busy.join();
  }
}

TEST(Fork, InsideAParallelRegionLeavesOneThread) {
  ASSERT_TRUE(has_full_team());
#pragma omp parallel num_threads(1)
  EXPECT_TRUE(holds_in_child(
      [] { return team_size(2) == 1 && multiplies() && process_warnings().size() == 1; }));
}

}  // namespace
}  // namespace infimum
