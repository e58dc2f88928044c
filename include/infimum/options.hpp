// Options are plain structs. A member's initialiser is its default, and the struct's `describe`
// gives its name, range and help: once, for validation, the command line and the docs.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string_view>

namespace infimum {

struct OptionInfo {
  std::string_view name;  ///< As on the command line, without the dashes.
  std::string_view help;
  double lowest = 0;  ///< The closed range of a number.
  double highest = std::numeric_limits<double>::infinity();
  std::span<const std::string_view> choices = {};  ///< An enum's names, in order of value.
  bool is_size = false;  ///< Bytes, which the command line takes with K, M, G or T.
};

/// The resources that any solve may use.
struct Limits {
  int threads = 0;
  double time_limit = std::numeric_limits<double>::infinity();
  std::int64_t max_iterations = std::numeric_limits<std::int64_t>::max();

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{"threads",
                     "Threads to use; 0 takes OMP_NUM_THREADS, or else every available core", 0,
                     1024},
          self.threads);
    visit(OptionInfo{"time-limit", "Stop after this many seconds of computing"}, self.time_limit);
    visit(OptionInfo{"max-iterations", "Stop after this many iterations"}, self.max_iterations);
  }
};

}  // namespace infimum
