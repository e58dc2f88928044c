#include "bigfloat/product/planning.hpp"

#include <fmt/core.h>

#include <array>
#include <limits>
#include <numeric>

#include "base/memory.hpp"
#include "infimum/error.hpp"

namespace infimum::bigfloat {
namespace {

/// The rest of the free memory is left for buffers and for other programs.
constexpr double kWindowShare = 0.9;
constexpr double kBeyondAnyMemory = 0x1p62;

/// The least and the greatest of some figures over all ranks.
class Spread {
 public:
  void include(double figure) {
    ends_[0] = std::max(ends_[0], -figure);
    ends_[1] = std::max(ends_[1], figure);
  }
  void share(const Cluster& cluster) { cluster.max(ends_); }
  [[nodiscard]] double least() const { return -ends_[0]; }
  [[nodiscard]] double most() const { return ends_[1]; }

 private:
  static constexpr double kLowest = std::numeric_limits<double>::lowest();
  std::array<double, 2> ends_{kLowest, kLowest};
};

Spread spread_of(double figure, const Cluster& cluster) {
  Spread spread;
  spread.include(figure);
  spread.share(cluster);
  return spread;
}

std::int64_t only_value(Spread spread, const char* what, const Cluster& cluster) {
  spread.share(cluster);
  if (spread.least() > spread.most()) throw InputError("a product needs at least one block");
  if (spread.least() < spread.most()) {
    throw InputError(fmt::format("the blocks of a product differ in {}: {} and {}", what,
                                 spread.least(), spread.most()));
  }
  return static_cast<std::int64_t>(spread.most());
}

}  // namespace

ProductShape agree_on_shape(std::span<const BlockShape> blocks, const Cluster& cluster) {
  Spread left_cols;
  Spread right_cols;
  Spread precision;
  std::array<double, 2> counts{};
  auto& [rows, mismatches] = counts;
  for (const BlockShape& block : blocks) {
    left_cols.include(block.left_cols);
    right_cols.include(block.right_cols);
    precision.include(block.left_precision);
    precision.include(block.right_precision);
    rows += block.left_rows;
    mismatches += block.left_rows != block.right_rows ? 1 : 0;
  }
  cluster.sum(counts);
  if (mismatches > 0) throw InputError("the factors of a product differ in their inner size");
  if (rows > std::numeric_limits<Index>::max()) {
    throw InputError(fmt::format("the blocks have {} rows in all, but the limit is {}", rows,
                                 std::numeric_limits<Index>::max()));
  }
  return {only_value(left_cols, "columns", cluster), only_value(right_cols, "columns", cluster),
          static_cast<int>(only_value(precision, "precision", cluster)),
          static_cast<std::int64_t>(rows)};
}

std::int64_t memory_for_windows(const ProductShape& shape, double kept_bytes,
                                ProductContext& context) {
  SharedMemoryGroup& node = context.node();
  const std::vector<std::int64_t> kept =
      node.gather(static_cast<std::int64_t>(std::min(kept_bytes, kBeyondAnyMemory)));
  const double needed = std::accumulate(kept.begin(), kept.end(), 0.0);
  const auto free = static_cast<double>(
      std::ranges::min(node.gather(static_cast<std::int64_t>(available_memory()))));
  if (const double lack = spread_of(needed - free, context.cluster()).most(); lack > 0) {
    throw InputError(fmt::format(
        "a product of {} x {} at {} bits needs {:.0f} MiB more memory than is free",
        shape.left_cols, shape.right_cols, shape.precision, std::ceil(lack / kMebibyte)));
  }
  const double shareable = std::min(free - needed, node.shareable_bytes());
  return std::ranges::min(node.gather(static_cast<std::int64_t>(kWindowShare * shareable)));
}

WindowPlan agree_on_bands(const WindowPlan& smallest, std::int64_t& limit, std::int64_t free,
                          ProductContext& context) {
  const std::int64_t least = smallest.bytes();
  limit = std::ranges::min(context.node().gather(limit));
  const double lowest_limit = spread_of(static_cast<double>(limit), context.cluster()).least();
  if (lowest_limit < static_cast<double>(least)) {
    throw InputError(
        fmt::format("the memory limit is too small: the least that works is {} bytes", least));
  }
  if (spread_of(static_cast<double>(free), context.cluster()).least() <
      static_cast<double>(least)) {
    throw InputError(fmt::format(
        "too little memory, or shared memory, is free: the residues need {} bytes", least));
  }
  limit = std::min(limit, free);
  // A few bands may take more than none, so all nodes plan for the same limit.
  const double tightest = spread_of(static_cast<double>(limit), context.cluster()).least();
  return with_fewest_bands(smallest, static_cast<std::int64_t>(tightest));
}

}  // namespace infimum::bigfloat
