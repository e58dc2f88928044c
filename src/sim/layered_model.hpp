// A model arranged for evaluation: without the states that no output depends on, and with the
// others in layers and of about unit size.
#pragma once

#include "sim/row_model.hpp"

namespace infimum::sim {

struct Layer {
  Range states;
  Activation activation;
};

/// The states of a triangular model depend on earlier layers only. With feedback, there is a layer
/// for each activation. Within a layer, the longest rows come first.
///
/// A fit shrinks ReLU states with depth, beyond the range of single precision. They are scaled back
/// by powers of two, which changes no digit of the outputs.
struct LayeredModel {
  explicit LayeredModel(RowModel model);

  [[nodiscard]] Range outputs() const { return {states, static_cast<Index>(rows.size()) - states}; }
  /// Whether a feature is an input or the state of a plain ReLU.
  [[nodiscard]] bool is_often_zero(Index feature) const;

  Index states = 0;
  Index inputs;
  double negative_slope;
  std::vector<Layer> layers;
  /// The rows of the states and then of the outputs. Their columns are the states and then the
  /// inputs, in the order of their origins.
  Rows rows;
  std::vector<Index> origins;  ///< Of each feature, its column in the model that this was made of.
  Vector biases;
  /// The largest factor that a state was multiplied by, over the smallest, as a power of two.
  int scale_spread = 0;
};

}  // namespace infimum::sim
