// Prints the most bytes a second that all cores can read from an array of BYTES in huge pages.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "base/memory.hpp"
#include "base/stopwatch.hpp"
#include "parallel/thread_budget.hpp"

namespace {

using Line = double __attribute__((vector_size(infimum::kCacheLineBytes)));
using HalfLine = double __attribute__((vector_size(sizeof(Line) / 2)));
using QuarterLine = double __attribute__((vector_size(sizeof(Line) / 4)));
constexpr std::size_t kMostStreams = 16;
constexpr int kRounds = 3;

/// Several streams at once, and early fetches, keep more loads in flight.
template <class Register>
[[gnu::always_inline]] inline double add_by(const Line* lines, std::size_t count,
                                            std::size_t streams, std::size_t ahead) {
  constexpr std::size_t kSums = 2 * sizeof(Line) / sizeof(Register);
  const std::size_t length = count / streams;
  Register sums[kSums]{};
  for (std::size_t k = 0; k < length; k += 2) {
    for (const Line* at = lines + k; at < lines + count; at += length) {
      if (ahead > 0) {
        __builtin_prefetch(at + ahead);
        __builtin_prefetch(at + ahead + 1);
      }
#pragma GCC unroll 8
      for (std::size_t part = 0; part < kSums; ++part)
        sums[part] += reinterpret_cast<const Register*>(at)[part];
    }
  }
  Register total{};
#pragma GCC unroll 8
  for (const Register& part : sums) total += part;
  double sum = 0;
  for (std::size_t lane = 0; lane < sizeof(Register) / sizeof(double); ++lane) sum += total[lane];
  return sum;
}

/// Sums wider than the processor's registers would live in memory, and slow the reading.
#ifdef __x86_64__
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
double
add_up(const Line* lines, std::size_t count, std::size_t streams, std::size_t ahead) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return add_by<Line>(lines, count, streams, ahead);
  if (__builtin_cpu_supports("avx2")) return add_by<HalfLine>(lines, count, streams, ahead);
#endif
  return add_by<QuarterLine>(lines, count, streams, ahead);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const int threads = infimum::available_cores();
  // An odd multiple keeps the streams in different sets of the cache.
  const std::size_t share =
      (std::strtoull(argv[1], nullptr, 10) / sizeof(Line) / threads / (2 * kMostStreams) | 1) * 2 *
      kMostStreams;
  const std::size_t count = share * threads * sizeof(Line) / sizeof(double);
  const infimum::AlignedArray array(count);
#pragma omp parallel for num_threads(threads)
  for (std::size_t k = 0; k < count; ++k) array.data()[k] = 1;

  const auto* lines = reinterpret_cast<const Line*>(array.data());
  double best = 0;
  for (std::size_t streams = 1; streams <= kMostStreams; streams *= 2) {
    for (int trial = 0; trial < 2 * kRounds; ++trial) {
      const infimum::Stopwatch clock;
      double sum = 0;
#pragma omp parallel for num_threads(threads) reduction(+ : sum)
      for (int thread = 0; thread < threads; ++thread) {
        sum += add_up(lines + share * thread, share, streams, trial % 2 == 0 ? 0 : 16);
      }
      if (sum != static_cast<double>(count)) return 1;
      best = std::max(best, sum * sizeof(double) / clock.seconds());
    }
  }
  std::printf("%.0f\n", best);
}
