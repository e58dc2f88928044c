#include "sim/fit/rescale.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"

namespace infimum::sim {
namespace {

/// The squares of smaller states would vanish from a Gram matrix.
constexpr double kLeastStateScale = 1e-120;

/// Divides the entries of C or A by the scales of their states, and returns the largest row norm.
double unscale_columns(RowModel& model, Range rows, Index usable, In scales) {
  double largest = 0;
  for (Index row = rows.first; row < rows.end(); ++row) {
    SparseRow& weights = model.rows[row];
    const Index count = model.state_entries(row);
    if (count > 0 && weights.index[count - 1] >= usable) {
      throw InputError(
          fmt::format("state {} of the network depends on its own or a later layer", row));
    }
    for (Index k = 0; k < count; ++k) weights.value[k] /= scales[weights.index[k]];
    largest = std::max(largest, l1::norm_1(In(weights.value).first(count)));
  }
  return largest;
}

}  // namespace

RowModel rescaled(RowModel model, std::span<const Range> layers, double kappa) {
  const bool is_homogeneous =
      model.activation == Activation::relu || model.activation == Activation::leaky_relu;
  Vector scales(model.states, 1.0);
  for (const Range& layer : layers) {
    const double norm = unscale_columns(model, layer, layer.first, scales);
    if (norm <= kappa) continue;
    const auto number = &layer - layers.data() + 1;
    if (!is_homogeneous) {
      throw InputError(fmt::format(
          "the network cannot meet the bound kappa = {:.6g}: a unit of layer {} has weights of "
          "1-norm {:.6g}, and {} states cannot be rescaled as those of ReLU can",
          kappa, number, norm, kActivationNames.at(static_cast<std::size_t>(model.activation))));
    }
    const double scale = kappa / norm;
    if (scale < kLeastStateScale) {
      throw InputError(fmt::format(
          "the network is too deep: to meet the bound, layer {} must be scaled by {:.1e}", number,
          scale));
    }
    for (Index row = layer.first; row < layer.end(); ++row) {
      scales[row] = scale;
      for (double& value : model.rows[row].value) value *= scale;
    }
  }
  unscale_columns(model, {model.states, model.outputs()}, model.states, scales);
  return model;
}

}  // namespace infimum::sim
