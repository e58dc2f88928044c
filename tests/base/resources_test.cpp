#include <gtest/gtest.h>
#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

#include "base/control_group.hpp"
#include "base/memory.hpp"
#include "parallel/task_pool.hpp"
#include "parallel/thread_budget.hpp"

namespace infimum {
namespace {

TEST(ThreadBudget, BelongsToOneThreadAndOneScope) {
  const int before = omp_get_max_threads();
  {
    const ThreadBudget all(available_cores());
    EXPECT_EQ(all.threads(), available_cores());
    std::thread([] {
      const ThreadBudget one(1);
      EXPECT_EQ(omp_get_max_threads(), 1);
    }).join();
    EXPECT_EQ(omp_get_max_threads(), all.threads());
  }
  EXPECT_EQ(ThreadBudget(100000).threads(), available_cores());
  EXPECT_EQ(ThreadBudget(1).threads(), 1);
  EXPECT_EQ(omp_get_max_threads(), before);
}

TEST(ThreadBudget, TheDefaultFollowsTheVariableAndTheHost) {
  const int two = std::min(2, available_cores());
  std::thread([two] {
    omp_set_num_threads(2);
    for (const char* text : {"1", " 1 ", "1,2"}) {
      setenv("OMP_NUM_THREADS", text, 1);
      EXPECT_EQ(ThreadBudget(0).threads(), 1) << text;
      EXPECT_EQ(ThreadBudget(2).threads(), two) << text;
    }
    for (const char* text : {"2,1", "99999999999", "", "0", "-1", "1x"}) {
      setenv("OMP_NUM_THREADS", text, 1);
      EXPECT_EQ(ThreadBudget(0).threads(), two) << text;
    }
    unsetenv("OMP_NUM_THREADS");
    omp_set_dynamic(1);
    {
      const ThreadBudget serial_blas(1);
      EXPECT_EQ(ThreadBudget(0).threads(), two);
      EXPECT_EQ(omp_get_dynamic(), 0);
    }
    EXPECT_NE(omp_get_dynamic(), 0);
    omp_set_num_threads(1);
    EXPECT_EQ(ThreadBudget(0).threads(), 1);
    omp_set_max_active_levels(0);
    EXPECT_EQ(ThreadBudget(2).threads(), 1);
  }).join();
}

TEST(TaskPool, RunsEachTaskOnceUntilStopped) {
  for (const int threads : {1, 2}) {
    StopToken stop;
    const Monitor monitor({}, {.stop = &stop});
    TaskPool pool(threads, monitor);
    std::vector<int> runs(100);
    pool.run(100, 1e9, [&](int task) { ++runs[task]; });
    EXPECT_EQ(runs, std::vector<int>(100, 1));
    EXPECT_THROW(pool.run(100, 1e9, [&](int) { stop.request_stop(); }), Halt);
  }
}

TEST(Memory, ArraysAreAlignedAndZeroed) {
  EXPECT_GT(available_memory(), 0U);
  for (const std::size_t count : {0, 5, 300000}) {
    const AlignedArray array(count);
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(array.data()) % kCacheLineBytes, 0U);
    EXPECT_TRUE(std::all_of(array.data(), array.data() + count, [](double x) { return x == 0; }));
  }
}

TEST(ControlGroup, TakesTheTightestLimitOfBothVersions) {
  const std::filesystem::path root = ::testing::TempDir() + "groups" + std::to_string(getpid());
  const auto write = [&](const char* name, const char* text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  };
  write("second", "0::/outer/inner\n");
  write("outer/inner/cpu.max", "max 100000\n");
  write("outer/inner/memory.max", "max\n");
  write("outer/cpu.max", "150000 100000\n");
  write("outer/memory.max", "1000\n");
  write("outer/memory.current", "700\n");
  write("outer/memory.stat", "anon 5\ninactive_file 200\n");
  const ControlGroup second(root / "second", root);
  EXPECT_EQ(second.cores(), 1.5);
  EXPECT_EQ(second.memory_left(), 500);

  write("first", "4:memory:/job\n3:cpu,cpuacct:/job\n");
  write("cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  write("cpu,cpuacct/job/cpu.cfs_quota_us", "300\n");
  write("cpu,cpuacct/job/cpu.cfs_period_us", "100\n");
  write("memory/memory.limit_in_bytes", "64\n");
  const ControlGroup first(root / "first", root);
  EXPECT_EQ(first.cores(), 3);
  EXPECT_EQ(first.memory_left(), 64);

  EXPECT_TRUE(std::isinf(ControlGroup(root / "absent", root).memory_left()));
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace infimum
