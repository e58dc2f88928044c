// One pass over a triangular model, whose rows are stored as sliced ELLPACK: a few rows of similar
// length side by side, padded to the longest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "infimum/implicit_model.hpp"
#include "linalg/simd.hpp"

namespace infimum::sim {

inline constexpr int kSliceRows = 8;
/// A batch goes through a model this many samples at a time, so that each feature is a cache line.
template <class Real>
inline constexpr int kSweepLanes = 64 / sizeof(Real);

/// The entries of a layer that read one slot.
struct SweepColumn {
  std::uint32_t source;
  std::uint32_t size;
  std::size_t first;
};

struct SweepLayer {
  static constexpr Index kMostColumns = 4096;

  Index slices = 0;
  std::optional<Activation> activation;  ///< None for outputs.
  std::size_t entries = 0;               ///< With the padding.
  /// The same entries by columns, in the order that each row has them. Empty if the columns are too
  /// many, too short, or never zero.
  std::vector<SweepColumn> columns;
};

/// Each feature has a slot. Row r of slice s reads earlier slots, and writes the slot
/// first_slot + s × kSliceRows + r.
template <class Real>
struct Sweep {
  std::span<const SweepLayer> layers;
  /// For each slice, the entries in a row, without its bias.
  const Index* lengths;
  /// For each slice, the first entry of every row, then the second, and so on.
  const std::uint32_t* sources;
  /// In the same order, with the biases at the head of each slice.
  const Real* weights;
  /// For each entry of a column, its row within the layer, and its weight.
  const std::uint32_t* column_rows;
  const Real* column_weights;
  std::size_t first_slot;
  Real negative_slope;
};

/// Both kernels add up a row in the same order, so a sample's outputs do not depend on its batch.
template <class Real>
struct SweepKernels {
  /// A slot is one number. A vector runs over the rows of a slice; but a layer whose features are
  /// mostly zero goes by the columns of the others.
  void (*sweep_one)(const Sweep<Real>& sweep, Real* slots);
  /// A slot is kSweepLanes numbers, aligned. A vector runs over the samples.
  void (*sweep_lanes)(const Sweep<Real>& sweep, Real* slots);
};

template <class Real>
[[nodiscard]] SweepKernels<Real> sweep_kernels(linalg::SimdLevel level = linalg::best_simd_level());

}  // namespace infimum::sim
