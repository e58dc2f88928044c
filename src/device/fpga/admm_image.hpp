// Basis pursuit in the chip's numbers. rtl/admm/admm_core.sv gives its meaning.
#pragma once

#include "device/fpga/accelerator.hpp"

namespace infimum::device {

struct AdmmImage {
  std::vector<Words> rows;  ///< Of W.
  Words b;
  Words s;
};

struct AdmmPoint {
  Words s;
  Words g;

  bool operator==(const AdmmPoint&) const = default;
};

/// The quarters of the chip's vector memory.
enum class AdmmVector : std::size_t { s, b, v, g };

/// The most columns that the chip has room for in a matrix with this many rows.
[[nodiscard]] std::size_t most_admm_columns(std::size_t rows, const ChipShape& shape);

/// The loads of the whole problem, and of `settings` with its shape.
[[nodiscard]] std::vector<Load> admm_loads(const AdmmImage& image, Settings settings,
                                           const ChipShape& shape);
/// The same for a chip that holds `count` of the columns, from `first` on. Its b is zero.
[[nodiscard]] std::vector<Load> admm_share_loads(const AdmmImage& image, std::size_t first,
                                                 std::size_t count, Settings settings,
                                                 const ChipShape& shape);

[[nodiscard]] Load load_of(AdmmVector vector, Words entries, const ChipShape& shape);
[[nodiscard]] Reading reading_of(AdmmVector vector, std::size_t count, const ChipShape& shape);

}  // namespace infimum::device
