// Sparse lines in the sliced ELLPACK format (Kreutzer and others, 2014). A slice is eight lines of
// about the same length, stored side by side, so that vector lanes or GPU threads take one each.
//
// The numbers of large models repeat, hour after hour or arc after arc. Slices with the same
// numbers share them, which leaves little but the indices to read from memory.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/memory.hpp"
#include "infimum/sparse_matrix.hpp"

namespace infimum::lp::pdhg {

inline constexpr Index kSliceLines = 8;

/// Places count groups of kSliceLines numbers, in 64 bits where they grow with the nonzeros.
struct Slice {
  std::int64_t indices;
  std::int64_t values;
  std::int32_t length;  ///< Shorter lines are padded with zeros.
  std::int32_t bounds;  ///< Lower bounds, followed by upper bounds.
  std::int32_t costs;
  // Bit k says that the k-th indices of the lines are consecutive, or are all the same.
  std::uint16_t consecutive = 0;
  std::uint16_t same = 0;
};

/// Stores each run of numbers once, as far as a small table of recent runs can tell.
class SharedRuns {
 public:
  /// The place of `run`, in groups of kSliceLines.
  std::int64_t add(std::span<const double> run);
  [[nodiscard]] AlignedVector<double> release() &&;

 private:
  AlignedVector<double> numbers_;
  std::vector<std::int64_t> recent_;  ///< By hash.
};

struct Slices {
  std::vector<Slice> slices;
  AlignedVector<Index> indices;
  AlignedVector<double> values;
  AlignedVector<double> data;  ///< Bounds and costs.

  [[nodiscard]] Index count() const { return static_cast<Index>(slices.size()); }
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Slice) * slices.size() + sizeof(Index) * indices.size() +
           sizeof(double) * (values.size() + data.size());
  }
};

/// The order of lines in slices: by length, but only among neighbours, which keeps their locality.
/// Padded with -1 to whole slices.
[[nodiscard]] std::vector<Index> slice_order(std::span<const Index> lengths);

}  // namespace infimum::lp::pdhg
