#include "sim/admm/row_block.hpp"

#include <fmt/core.h>

#include <numeric>

#include "base/memory.hpp"
#include "infimum/error.hpp"
#include "infimum/sim_fit.hpp"

namespace infimum {
namespace {

void require_bytes(double needed, double available, std::int64_t width) {
  if (needed <= available) return;
  throw InputError(
      fmt::format("the network is too large for memory: its {} units and inputs need "
                  "at least {:.0f} MiB, and {:.0f} MiB are available",
                  width, std::ceil(needed / kMebibyte), available / kMebibyte));
}

double square_bytes(std::int64_t order) {
  return sizeof(double) * static_cast<double>(order) * static_cast<double>(order);
}

}  // namespace

void require_room_for_fit(std::int64_t width, std::int64_t memory_limit) {
  require_bytes(
      square_bytes(width),
      std::min(static_cast<double>(memory_limit), static_cast<double>(available_memory())), width);
}

namespace sim {
namespace {

/// Two doubles of the problem, and up to eight floats of iterates.
constexpr double kBytesPerEntry = 48;

void append_range(std::vector<Index>& numbers, Range range) {
  for (Index k = range.first; k < range.end(); ++k) numbers.push_back(k);
}

}  // namespace

double BlockPlan::bytes(int ranks) const {
  return 1.5 * square_bytes(std::ssize(features)) + kBytesPerEntry *
                                                        static_cast<double>(features.size()) *
                                                        static_cast<double>(rows.size()) / ranks;
}

std::vector<BlockPlan> plan_by_layers(std::span<const Range> layers, Index states, Index inputs,
                                      Index outputs) {
  std::vector<BlockPlan> plans;
  const auto add = [&](Range rows, Index usable_states) {
    BlockPlan& plan = plans.emplace_back();
    append_range(plan.rows, rows);
    append_range(plan.features, {0, usable_states});
    append_range(plan.features, {states, inputs});
  };
  for (const Range& layer : layers) add(layer, layer.first);
  add(layers.empty() ? Range{0, states + outputs} : Range{states, outputs}, states);
  std::erase_if(plans,
                [](const BlockPlan& plan) { return plan.rows.empty() || plan.features.empty(); });
  return plans;
}

void require_room(std::span<const BlockPlan> plans, Index width, const L1Context& context) {
  double bytes = square_bytes(width);
  double largest = 0;
  for (const BlockPlan& plan : plans) {
    largest = std::max(largest, square_bytes(std::ssize(plan.features)));
    bytes += plan.bytes(context.cluster().size());
  }
  require_bytes(bytes + largest, context.memory(), width);
}

RowBlock::RowBlock(const BlockPlan& plan, const linalg::DenseView& products, In ridge, Index states,
                   const Cluster& cluster)
    : features(plan.features), penalty(features.size(), 1.0), gram(order(), order()) {
  for (const Index feature : features) {
    const double square = products(feature, feature) + ridge[feature];
    scales.push_back(square > 0 ? 1 / std::sqrt(square) : 0);
    ball.push_back(feature < states ? scales.back() : 0);
  }
  ball_unit = l1::norm_max(ball);
  if (ball_unit > 0) ball = l1::times(1 / ball_unit, ball);
  const linalg::DenseView& g = gram.view();
  for (Index j = 0; j < order(); ++j) {
    g(j, j) = 1;
    for (Index i = j + 1; i < order(); ++i) {
      g(i, j) = g(j, i) = products(features[i], features[j]) * scales[i] * scales[j];
    }
  }
  // In turn, as neighbouring rows tend to cost alike.
  for (const Index id : plan.rows) {
    if (id % cluster.size() == cluster.rank()) rows.push_back({.id = id});
  }
  cross = linalg::DenseMatrix(order(), count());
  start = linalg::DenseMatrix(order(), count());
}

Index RowBlock::place_of(Index feature) const {
  const auto found = std::ranges::lower_bound(features, feature);
  return found != features.end() && *found == feature ? static_cast<Index>(found - features.begin())
                                                      : -1;
}

void RowBlock::normalise(Index row, double norm, double kappa) {
  rows[row].norm = norm;
  const double inverse = norm > 0 ? 1 / norm : 0;
  for (double& value : cross.view().column(row)) value *= inverse;
  for (double& value : start.view().column(row)) value *= inverse;
  if (norm > 0 && ball_unit > 0) rows[row].radius = kappa * inverse / ball_unit;
}

double RowBlock::ball_norm(const SparseRow& point) const {
  double norm = 0;
  for (Index k = 0; k < point.size(); ++k) norm += ball[point.index[k]] * std::abs(point.value[k]);
  return norm;
}

void RowBlock::pull_inside(Index row, SparseRow& point) const {
  const double excess = ball_norm(point) / rows[row].radius;
  for (Index k = 0; k < point.size() && excess > 1; ++k) {
    if (ball[point.index[k]] > 0) point.value[k] /= excess;
  }
}

SparseRow RowBlock::unscaled(Index row, const SparseRow& point) const {
  std::vector<Index> sequence(point.size());
  std::iota(sequence.begin(), sequence.end(), 0);
  std::ranges::sort(sequence, {}, [&](Index k) { return point.index[k]; });
  SparseRow weights;
  for (const Index k : sequence) {
    const double value = point.value[k] * scales[point.index[k]] * rows[row].norm;
    if (value != 0) weights.add(features[point.index[k]], value);
  }
  return weights;
}

std::vector<RowPlace> places_of(std::span<const RowBlock> blocks) {
  std::vector<RowPlace> places;
  for (const RowBlock& block : blocks) {
    for (Index row = 0; row < block.count(); ++row) places.push_back({&block, row});
  }
  return places;
}

}  // namespace sim
}  // namespace infimum
