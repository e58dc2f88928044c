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

/// Throws InputError unless the chip has room for a matrix of this shape.
void require_admm_room(std::size_t rows, std::size_t cols, const ChipShape& shape);

/// Loads the problem, and `settings` with its shape.
void load_admm(Accelerator& chip, const AdmmImage& image, Settings settings);
[[nodiscard]] AdmmPoint read_admm(Accelerator& chip, const AdmmImage& image);

}  // namespace infimum::device
