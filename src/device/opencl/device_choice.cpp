#include "device/opencl/device_choice.hpp"

#include <algorithm>

namespace infimum {
namespace {

/// CLBlast pads each side to its work-group's tile, a power of two that it tunes up to this.
constexpr std::size_t kProductPadding = 128;

std::size_t padded_side(std::size_t side) {
  return (side + kProductPadding - 1) / kProductPadding * kProductPadding;
}

}  // namespace

std::vector<std::size_t> preferred_devices(std::span<const DeviceInfo> devices) {
  DeviceKind best = DeviceKind::cpu;
  for (const DeviceInfo& device : devices) best = std::min(best, device.kind);
  std::vector<std::size_t> positions;
  for (std::size_t k = 0; k < devices.size(); ++k) {
    if (devices[k].kind == best) positions.push_back(k);
  }
  return positions;
}

std::size_t scratch_bytes(ProductTile tile, std::size_t depth) {
  const std::size_t rows = padded_side(tile.rows);
  const std::size_t cols = padded_side(tile.cols);
  return sizeof(float) * ((rows + cols) * padded_side(depth) + rows * cols);
}

ProductTile product_tile(std::size_t rows, std::size_t order, std::size_t largest_allocation) {
  ProductTile tile{rows, order};
  while (scratch_bytes(tile, order) > largest_allocation) {
    std::size_t& longer = tile.rows > tile.cols ? tile.rows : tile.cols;
    if (longer <= kProductPadding) break;
    longer = padded_side((longer + 1) / 2);
  }
  return tile;
}

}  // namespace infimum
