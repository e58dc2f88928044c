// Prints the most flops a second that sgemm reaches on all cores, on large square matrices.
#include <cblas.h>

#include <algorithm>
#include <cstdio>
#include <vector>

#include "base/stopwatch.hpp"
#include "base/thread_budget.hpp"

int main() {
  constexpr int kOrder = 2048;
  constexpr int kRounds = 5;
  const infimum::ThreadBudget all_cores(0);
  const std::vector<float> a(std::size_t{kOrder} * kOrder, 0.5F);
  std::vector<float> c(a.size());
  double best = 0;
  for (int round = 0; round < kRounds; ++round) {
    const infimum::Stopwatch clock;
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, kOrder, kOrder, kOrder, 1, a.data(),
                kOrder, a.data(), kOrder, 0, c.data(), kOrder);
    best = std::max(best, 2.0 * kOrder * kOrder * kOrder / clock.seconds());
  }
  std::printf("%g\n", best);
}
