#include "report/gram_summary.hpp"

#include <fmt/core.h>

namespace infimum {

Summary gram_summary(const GramInput& input, const ProductResult& result, int ranks) {
  Summary summary(to_string(result.status), kGramMethod, result.iterations, result.seconds);
  summary.add_line("Matrix", fmt::format("{}, {}, {} bits", counted(input.rows, "row"),
                                         counted(input.cols, "column"), input.precision));
  if (result.status == Status::done || result.status == Status::numerical_trouble) {
    const bool passed = result.status == Status::done;
    summary.add_line("Check", passed ? "passed" : "failed");
    summary.add_field("evidence/passed", passed);
  }
  summary.add_line("Method",
                   fmt::format("{}, {}, {}, Q in {}", kGramMethod, counted(result.primes, "prime"),
                               counted(result.iterations, "round"), counted(result.bands, "band")));
  summary.add_line("Windows",
                   fmt::format("{:.1f} MiB", static_cast<double>(result.window_bytes) / (1 << 20)));
  if (ranks > 1) {
    summary.add_line("Ranks", fmt::format("{} on {}", ranks, counted(result.nodes, "node")));
  }
  summary.add_line("Seconds", fmt::format("{:.3f}, after {:.3f} of reading", result.seconds,
                                          input.read_seconds));
  for (const auto& [name, count] : std::initializer_list<std::pair<const char*, std::int64_t>>{
           {"matrix/rows", input.rows},
           {"matrix/columns", input.cols},
           {"precision", input.precision},
           {"primes", result.primes},
           {"bands", result.bands},
           {"window_bytes", result.window_bytes},
           {"ranks", ranks},
           {"nodes", result.nodes}}) {
    summary.add_field(name, count);
  }
  summary.add_field("read_seconds", input.read_seconds);
  return summary;
}

}  // namespace infimum
