// Rows that may use the same features, and so share a Gram matrix G and its factorisation.
// With features and targets scaled to norm 1, a row with the inner products q is
//
//     minimise ½βᵀGβ − qᵀβ + λ × weight × Σ penaltyⱼ|βⱼ|  with  Σ ballⱼ|βⱼ| ≤ radius.
#pragma once

#include <functional>

#include "linalg/dense/dense_matrix.hpp"
#include "sim/row_model.hpp"

namespace infimum::sim {

/// Rows of a model, and the features that they may use, both in increasing order.
struct BlockPlan {
  std::vector<Index> rows;
  std::vector<Index> features;

  /// The memory that the block takes on each of this many ranks.
  [[nodiscard]] double bytes(int ranks) const;
};

/// A block for each layer, with the earlier layers and the inputs, and one for the outputs.
/// Without layers, one block of everything.
[[nodiscard]] std::vector<BlockPlan> plan_by_layers(std::span<const Range> layers, Index states,
                                                    Index inputs, Index outputs);

/// Throws InputError unless there is room for these blocks, beside a Gram matrix of `width`.
void require_room(std::span<const BlockPlan> plans, Index width, const L1Context& context);

struct BlockRow {
  Index id = 0;     ///< In the model.
  double norm = 0;  ///< Of its target, before scaling.
  double weight = 1;
  double radius = l1::kInfinite;
  Index excluded = -1;  ///< The place of a feature that it may not use.
};

struct RowBlock {
  /// Takes this rank's share of the plan's rows, and G from the lower triangle of `products` with
  /// `ridge` on its diagonal. The caller completes the rows, `cross` and `start`.
  RowBlock(const BlockPlan& plan, const linalg::DenseView& products, In ridge, Index states,
           const Cluster& cluster);

  [[nodiscard]] Index order() const { return static_cast<Index>(features.size()); }
  [[nodiscard]] Index count() const { return static_cast<Index>(rows.size()); }
  /// The place of a feature of the model, or −1.
  [[nodiscard]] Index place_of(Index feature) const;
  /// Sets a row's norm, by which it divides its columns of `cross` and `start`, and its ball.
  void normalise(Index row, double norm, double kappa);

  /// Σ ballⱼ|βⱼ| for a point by places.
  [[nodiscard]] double ball_norm(const SparseRow& point) const;
  /// Shrinks the entries that the ball bounds, if the point lies outside.
  void pull_inside(Index row, SparseRow& point) const;
  /// A point as a row of the model, in order.
  [[nodiscard]] SparseRow unscaled(Index row, const SparseRow& point) const;

  std::vector<Index> features;
  Vector scales;  ///< 1 over each feature's norm, or 0 for a feature of zeros.
  Vector penalty;
  Vector ball;  ///< At most 1.
  double ball_unit = 0;
  linalg::DenseMatrix gram;
  std::vector<BlockRow> rows;
  linalg::DenseMatrix cross;  ///< A column for each row.
  linalg::DenseMatrix start;
};

/// One of this rank's rows.
struct RowPlace {
  const RowBlock* block;
  Index row;

  [[nodiscard]] const BlockRow& info() const { return block->rows[row]; }
  [[nodiscard]] In cross() const { return block->cross.view().column(row); }
};

/// Block by block.
[[nodiscard]] std::vector<RowPlace> places_of(std::span<const RowBlock> blocks);

}  // namespace infimum::sim
