#include "sim/fit/network_blocks.hpp"

#include <map>

#include "linalg/dense/blas.hpp"

namespace infimum::sim {
namespace {

/// Features are taken to carry noise, as this many samples' worth of a typical variance. It keeps
/// a row from leaning on a feature that the samples hardly move, and makes G definite.
constexpr double kNoiseSamples = 36;
constexpr double kLeastNoise = 0.002;
/// Bounds the penalties of rows with next to no effect, or nearly all of it.
constexpr double kMostWeight = 1e6;

/// A block for each pattern of connections, as a convolution has one for each position. If they
/// would take more memory than one block with all the layer's connections, that one serves.
void plan_by_pattern(const RowModel& network, Range layer, std::vector<BlockPlan>& plans) {
  std::map<std::vector<Index>, std::vector<Index>> rows_of_pattern;
  std::vector<char> is_used(network.features());
  BlockPlan whole;
  for (Index row = layer.first; row < layer.end(); ++row) {
    std::vector<Index> pattern = network.rows[row].index;
    std::erase(pattern, network.one());
    if (pattern.empty()) continue;
    for (const Index feature : pattern) is_used[feature] = 1;
    rows_of_pattern[pattern].push_back(row);
    whole.rows.push_back(row);
  }
  for (Index feature = 0; feature < network.one(); ++feature) {
    if (is_used[feature] != 0) whole.features.push_back(feature);
  }
  std::vector<BlockPlan> parts;
  double cost = 0;
  for (const auto& [pattern, rows] : rows_of_pattern) {
    cost += parts.emplace_back(BlockPlan{rows, pattern}).bytes(1);
  }
  if (cost > whole.bytes(1)) parts = {whole};
  plans.insert(plans.end(), parts.begin(), parts.end());
}

/// The noise in each feature. What is typical is taken from its layer, and for a feature in small
/// units, which has large weights, from the layer's typical effect.
Vector noise_variances(const RowModel& network, std::span<const Range> layers,
                       const Moments& moments) {
  Vector reach(network.features());
  for (std::size_t row = 0; row < network.rows.size(); ++row) {
    const SparseRow& weights = network.rows[row];
    for (Index k = 0; k < weights.size(); ++k) {
      reach[weights.index[k]] += weights.value[k] * weights.value[k];
    }
  }
  const double share = std::clamp(kNoiseSamples / moments.samples, kLeastNoise, 1.0);
  std::vector<Range> groups(layers.begin(), layers.end());
  groups.push_back({network.states, network.inputs});
  Vector noise(network.features());
  for (const Range& group : groups) {
    double variance = 0;
    double effect = 0;
    for (Index j = group.first; j < group.end(); ++j) {
      variance += moments.covariance.view()(j, j) / group.size;
      effect += moments.covariance.view()(j, j) * reach[j] / group.size;
    }
    for (Index j = group.first; j < group.end(); ++j) {
      noise[j] = share * (reach[j] > 0 ? std::min(variance, effect / reach[j]) : variance);
    }
  }
  return noise;
}

/// A target is the network's own row w times the features, so q = Gw and its norm is √(wᵀq).
void add_targets(RowBlock& block, const RowModel& network, double kappa) {
  const linalg::DenseView& start = block.start.view();
  for (Index row = 0; row < block.count(); ++row) {
    const SparseRow& weights = network.rows[block.rows[row].id];
    for (Index k = 0; k < weights.size(); ++k) {
      const Index place = block.place_of(weights.index[k]);
      if (place >= 0 && block.scales[place] > 0)
        start(place, row) = weights.value[k] / block.scales[place];
    }
  }
  linalg::set_product(block.cross.view(), block.gram.view(), start);
  for (Index row = 0; row < block.count(); ++row) {
    const bool is_state = block.rows[row].id < network.states;
    const double square = l1::dot(start.column(row), block.cross.view().column(row));
    block.normalise(row, std::sqrt(std::max(square, 0.0)), is_state ? kappa : HUGE_VAL);
    if (is_state) block.rows[row].excluded = block.place_of(block.rows[row].id);
  }
}

void weigh_rows(std::span<RowBlock> blocks, In influence, const Cluster& cluster) {
  const auto effect = [&](const BlockRow& row) { return std::sqrt(influence[row.id]) * row.norm; };
  double squares = 0;
  for (const RowPlace& place : places_of(blocks)) squares += std::pow(effect(place.info()), 2);
  cluster.sum({&squares, 1});
  const double typical = std::sqrt(squares / static_cast<double>(influence.size()));
  for (RowBlock& block : blocks) {
    for (BlockRow& row : block.rows) {
      row.weight = effect(row) > 0 ? std::clamp(typical / effect(row), 1 / kMostWeight, kMostWeight)
                                   : kMostWeight;
    }
  }
}

}  // namespace

std::vector<BlockPlan> plan_blocks(const RowModel& network, std::span<const Range> layers,
                                   SimMask mask) {
  if (mask != SimMask::network) {
    return plan_by_layers(layers.first(mask == SimMask::layers ? layers.size() : 0), network.states,
                          network.inputs, network.outputs());
  }
  std::vector<BlockPlan> plans;
  for (const Range& layer : layers) plan_by_pattern(network, layer, plans);
  plan_by_pattern(network, {network.states, network.outputs()}, plans);
  return plans;
}

std::vector<RowBlock> network_blocks(const RowModel& network, std::span<const Range> layers,
                                     std::span<const BlockPlan> plans, const Moments& moments,
                                     double kappa, L1Context& context) {
  const Vector noise = noise_variances(network, layers, moments);
  std::vector<RowBlock> blocks;
  for (const BlockPlan& plan : plans) {
    context.halt_together();
    blocks.emplace_back(plan, moments.covariance.view(), noise, network.states, context.cluster());
    add_targets(blocks.back(), network, kappa);
  }
  weigh_rows(blocks, moments.influence, context.cluster());
  return blocks;
}

}  // namespace infimum::sim
