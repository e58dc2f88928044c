// Prints the most flops a second that BLAS reaches on large square matrices:
// blas_rate sgemm|dsyrk THREADS, where 0 threads are all cores.
#include <cblas.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

#include "base/stopwatch.hpp"
#include "parallel/thread_budget.hpp"

namespace {

template <class Real, class Routine>
double best_rate(int order, double flops_per_cube, const Routine& routine) {
  constexpr int kRounds = 5;
  const std::vector<Real> a(static_cast<std::size_t>(order) * order, 0.5);
  std::vector<Real> c(a.size());
  double best = 0;
  for (int round = 0; round < kRounds; ++round) {
    const infimum::Stopwatch clock;
    routine(order, a.data(), c.data());
    best = std::max(best, flops_per_cube * order * order * order / clock.seconds());
  }
  return best;
}

void sgemm(int n, const float* a, float* c) {
  cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a, n, a, n, 0, c, n);
}

void dsyrk(int n, const double* a, double* c) {
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, n, n, 1, a, n, 0, c, n);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const infimum::ThreadBudget budget(std::stoi(argv[2]));
  std::printf("%g\n", std::string(argv[1]) == "dsyrk" ? best_rate<double>(3000, 1, dsyrk)
                                                      : best_rate<float>(2048, 2, sgemm));
}
