#pragma once

#include <span>
#include <vector>

#include "infimum/cluster.hpp"
#include "infimum/implicit_model.hpp"
#include "l1/l1_context.hpp"
#include "l1/vectors.hpp"
#include "linalg/sparse/sparse_rows.hpp"

namespace infimum::sim {

using l1::In;
using l1::L1Context;
using l1::Out;
using l1::Vector;
using linalg::SparseRow;
using Rows = std::vector<SparseRow>;

/// Whether φ(sz) = sφ(z) for s > 0, so that a state may be rescaled.
[[nodiscard]] inline bool is_homogeneous(Activation activation) {
  return activation == Activation::relu || activation == Activation::leaky_relu;
}

/// A model as the rows of [A B; C D]. Its columns are the features: states, inputs, and the 1.
/// Each row's entries are in order.
struct RowModel {
  explicit RowModel(const ImplicitModel& model);
  [[nodiscard]] ImplicitModel matrices() const;

  [[nodiscard]] Index outputs() const { return static_cast<Index>(rows.size()) - states; }
  [[nodiscard]] Index one() const { return states + inputs; }
  [[nodiscard]] Index features() const { return one() + 1; }
  /// The number of a row's entries that belong to A or C.
  [[nodiscard]] Index state_entries(Index row) const;
  [[nodiscard]] std::span<const Index> states_in(Index row) const {
    return std::span(rows[row].index).first(state_entries(row));
  }
  [[nodiscard]] Activation activation_of(Index state) const {
    return activations.empty() ? activation : activations[state];
  }
  /// A state's slope for negative arguments, if it is a ReLU of either kind.
  [[nodiscard]] double slope_of(Index state) const {
    return activation_of(state) == Activation::leaky_relu ? negative_slope : 0;
  }
  /// Whether each state depends on earlier ones only.
  [[nodiscard]] bool is_triangular() const;

  Index states;
  Index inputs;
  Activation activation;
  double negative_slope;
  OutputFunction output;
  std::vector<Activation> activations;
  Rows rows;
};

/// The ranges of layers with these sizes. Throws InputError unless they cover `states`.
[[nodiscard]] std::vector<Range> layer_ranges(std::span<const Index> sizes, Index states);

/// Each row is filled on at most one rank. Afterwards all ranks have all.
void share_rows(Rows& rows, const Cluster& cluster);

}  // namespace infimum::sim
