#include "sim/fit/rescale.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"

namespace infimum::sim {
namespace {

/// The squares of smaller states would vanish from a Gram matrix.
constexpr double kLeastStateScale = 1e-120;

void require_feed_forward(const RowModel& network, std::span<const Range> layers) {
  for (const Range& layer : layers) {
    for (Index row = layer.first; row < layer.end(); ++row) {
      const std::span<const Index> used = network.states_in(row);
      if (used.empty() || used.back() < layer.first) continue;
      throw InputError(
          fmt::format("state {} of the network depends on its own or a later layer", row));
    }
  }
}

/// Divides the entries of C or A by the scales of their states, and returns the largest row norm.
double unscale_columns(RowModel& model, Range rows, In scales) {
  double largest = 0;
  for (Index row = rows.first; row < rows.end(); ++row) {
    SparseRow& weights = model.rows[row];
    const Index count = model.state_entries(row);
    for (Index k = 0; k < count; ++k) weights.value[k] /= scales[weights.index[k]];
    largest = std::max(largest, l1::norm_1(In(weights.value).first(count)));
  }
  return largest;
}

}  // namespace

Rescaled rescaled(const RowModel& network, std::span<const Range> layers, double kappa) {
  require_feed_forward(network, layers);
  RowModel model = network;
  Vector scales(model.states, 1.0);
  for (const Range& layer : layers) {
    const double norm = unscale_columns(model, layer, scales);
    if (norm <= kappa) continue;
    const auto number = &layer - layers.data() + 1;
    const double scale = kappa / norm;
    if (scale < kLeastStateScale)
      return {network, fmt::format("layer {} would have to be scaled by {:.1e}", number, scale)};
    for (Index row = layer.first; row < layer.end(); ++row) {
      if (const Activation activation = model.activation_of(row); !is_homogeneous(activation)) {
        return {
            network,
            fmt::format("a unit of layer {} has weights of 1-norm {:.6g}, and {} states cannot "
                        "be rescaled as those of ReLU can",
                        number, norm, kActivationNames.at(static_cast<std::size_t>(activation)))};
      }
      scales[row] = scale;
      for (double& value : model.rows[row].value) value *= scale;
    }
  }
  unscale_columns(model, {model.states, model.outputs()}, scales);
  return {std::move(model), {}};
}

}  // namespace infimum::sim
