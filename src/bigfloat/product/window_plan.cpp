#include "bigfloat/product/window_plan.hpp"

#include <numeric>

namespace infimum::bigfloat {
namespace {

constexpr std::int64_t kLeastBand = 8;
constexpr std::int64_t kLeastRows = 8;
/// A round has a chunk of rows, or else this many entries for each worker, so that waits stay rare.
/// A larger window only leaves the cache.
constexpr std::int64_t kRoundEntries = 1 << 16;
constexpr int kMostCountedWorkers = 16;

bool is_one_triangle(const WindowPlan& plan) {
  return plan.product.is_triangle && plan.bands == 1;
}

}  // namespace

std::int64_t WindowPlan::product_plane() const {
  if (is_one_triangle(*this)) return product.size();
  return ceil_div(product.rows.size, bands) * ceil_div(product.cols.size, bands);
}

std::int64_t WindowPlan::factor_width() const {
  if (is_one_triangle(*this)) return product.rows.size;
  return ceil_div(product.rows.size, bands) + ceil_div(product.cols.size, bands);
}

std::int64_t WindowPlan::bytes() const {
  return static_cast<std::int64_t>(sizeof(float)) * primes * (product_plane() + factor_plane());
}

WindowPlan smallest_plan(const Tile& product, int primes, std::int64_t total_rows) {
  const std::int64_t bands = ceil_div(std::max(product.rows.size, product.cols.size), kLeastBand);
  const std::int64_t rows = std::min(kLeastRows, total_rows);
  const WindowPlan cut{product, primes, bands, rows};
  const WindowPlan whole{product, primes, 1, rows};
  return cut.bytes() < whole.bytes() ? cut : whole;
}

WindowPlan with_fewest_bands(WindowPlan smallest, std::int64_t limit) {
  smallest.bands = 1;
  while (smallest.bytes() > limit) ++smallest.bands;
  return smallest;
}

WindowPlan with_most_rows(WindowPlan plan, std::int64_t limit, std::int64_t chunk_rows, int workers,
                          std::int64_t node_rows) {
  const std::int64_t width = plan.factor_width();
  const std::int64_t plane = limit / static_cast<std::int64_t>(sizeof(float)) / plan.primes;
  const std::int64_t entries = kRoundEntries * std::min(workers, kMostCountedWorkers);
  const std::int64_t chunks = std::max<std::int64_t>(1, entries / width / chunk_rows);
  plan.rows = std::min({(plane - plan.product_plane()) / width, chunks * chunk_rows, node_rows});
  return plan;
}

std::vector<std::int64_t> share_rows(std::span<const std::int64_t> left, std::int64_t room) {
  std::int64_t rest = std::reduce(left.begin(), left.end());
  room = std::min(room, rest);
  std::vector<std::int64_t> shares;
  shares.reserve(left.size());
  // room ≤ rest holds throughout, so the last rank with rows fills what room remains.
  for (const std::int64_t own : left) {
    shares.push_back(own == 0 ? 0 : own * room / rest);
    room -= shares.back();
    rest -= own;
  }
  return shares;
}

}  // namespace infimum::bigfloat
