// One pass over a triangular model, whose rows are stored as sliced ELLPACK: a few rows of similar
// length side by side, padded to the longest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "infimum/implicit_model.hpp"
#include "linalg/simd.hpp"

namespace infimum::sim {

inline constexpr int kSliceRows = 8;
/// A batch goes through a model this many samples at a time, so that each feature is a cache line.
template <class Real>
inline constexpr int kSweepLanes = 64 / sizeof(Real);

struct Slice {
  Index length = 0;                      ///< Entries in each row, without its bias.
  std::optional<Activation> activation;  ///< None for outputs.
};

/// Each feature has a slot. Row r of slice s reads earlier slots, and writes the slot
/// first_slot + s × kSliceRows + r.
template <class Real>
struct Sweep {
  std::span<const Slice> slices;
  /// For each slice, the first entry of every row, then the second, and so on.
  const std::uint32_t* sources;
  /// In the same order, with the biases at the head of each slice.
  const Real* weights;
  std::size_t first_slot;
  Real negative_slope;
};

/// Both kernels add up a row in the same order, so a sample's outputs do not depend on its batch.
template <class Real>
struct SweepKernels {
  /// A slot is one number. A vector runs over the rows of a slice.
  void (*sweep_one)(const Sweep<Real>& sweep, Real* slots);
  /// A slot is kSweepLanes numbers, aligned. A vector runs over the samples.
  void (*sweep_lanes)(const Sweep<Real>& sweep, Real* slots);
};

template <class Real>
[[nodiscard]] SweepKernels<Real> sweep_kernels(linalg::SimdLevel level = linalg::best_simd_level());

}  // namespace infimum::sim
