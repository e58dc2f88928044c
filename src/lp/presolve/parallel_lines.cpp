#include "lp/presolve/parallel_lines.hpp"

#include <bit>
#include <cstdint>

namespace infimum::lp::presolve {
namespace {

/// 2⁶⁴ over the golden ratio.
constexpr std::uint64_t kSpread = 0x9E3779B97F4A7C15;
/// Lines with equal hashes that one line is compared with, at most.
constexpr int kMostComparisons = 4;

std::uint64_t mix(std::uint64_t key) {
  key = (key + 1) * kSpread;
  return (key ^ (key >> 32)) * kSpread;
}

template <bool kRows>
class Finder {
 public:
  explicit Finder(const Problem& problem)
      : matrix_(problem.matrix()),
        lines_(kRows ? problem.rows() : problem.cols()),
        crossing_lines_(kRows ? problem.cols() : problem.rows()) {}

  std::vector<Multiple> run() {
    std::vector<Multiple> found;
    std::vector<Slot> table(std::bit_ceil(2 * lines_.members().size() + 1));
    const std::size_t mask = table.size() - 1;
    for (const Index line : lines_.members()) {
      if (size(line) == 0) continue;
      const std::uint32_t key = hash(line);
      int comparisons = 0;
      for (std::size_t at = key & mask; comparisons < kMostComparisons; at = (at + 1) & mask) {
        Slot& slot = table[at];
        if (slot.line < 0) {
          slot = {key, line};
          break;
        }
        if (slot.key != key) continue;
        ++comparisons;
        if (const double factor = ratio(slot.line, line); factor != 0) {
          found.push_back({slot.line, line, factor});
          break;
        }
      }
    }
    return found;
  }

 private:
  struct Slot {
    std::uint32_t key = 0;
    Index line = -1;
  };

  [[nodiscard]] Line entries(Index line) const {
    return kRows ? matrix_.row(line) : matrix_.col(line);
  }
  [[nodiscard]] Index size(Index line) const {
    return kRows ? matrix_.row_size(line) : matrix_.col_size(line);
  }
  static Index place(const Entry& entry) { return kRows ? entry.col : entry.row; }

  /// Depends on neither the order of the entries nor a common factor: the quotient of two sums
  /// with random weights, in single precision to absorb rounding.
  [[nodiscard]] std::uint32_t hash(Index line) const {
    std::uint64_t pattern = 0;
    double above = 0;
    double below = 0;
    for (const Entry& entry : entries(line)) {
      const std::uint64_t bits = mix(place(entry));
      pattern += bits;
      above += entry.value * static_cast<std::uint32_t>(bits);
      below += entry.value * static_cast<std::uint32_t>(bits >> 32);
    }
    const auto shape = std::bit_cast<std::uint32_t>(static_cast<float>(above / below));
    return mix(pattern + shape) >> 32;
  }

  /// line / first, or 0 if they are not parallel.
  double ratio(Index first, Index line) {
    if (size(first) != size(line)) return 0;
    dense_.resize(crossing_lines_.total());
    for (const Entry& entry : entries(first)) dense_[place(entry)] = entry.value;
    const Entry& lead = entries(line).front();
    double factor = dense_[place(lead)] == 0 ? 0 : lead.value / dense_[place(lead)];
    for (const Entry& entry : entries(line)) {
      if (clean_sum(entry.value, -factor * dense_[place(entry)]) != 0) factor = 0;
    }
    for (const Entry& entry : entries(first)) dense_[place(entry)] = 0;
    return std::isnormal(factor) ? factor : 0;
  }

  const Matrix& matrix_;
  const Worklist& lines_;
  const Worklist& crossing_lines_;
  std::vector<double> dense_;
};

}  // namespace

std::vector<Multiple> find_parallel_rows(const Problem& problem) {
  return Finder<true>(problem).run();
}

std::vector<Multiple> find_parallel_columns(const Problem& problem) {
  return Finder<false>(problem).run();
}

}  // namespace infimum::lp::presolve
