// What an OpenCL device is, and the decisions that follow from that alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace infimum {

/// From the most preferred. An unusable device is unavailable, or has no compiler.
enum class DeviceKind : std::uint8_t { discrete_gpu, integrated_gpu, accelerator, cpu, unusable };

struct DeviceInfo {
  std::string name;
  DeviceKind kind = DeviceKind::unusable;
  std::size_t largest_allocation = 0;  ///< In bytes.
  bool has_doubles = false;
};

/// The positions of all usable devices of the best kind present. Devices get equal shares of the
/// work, so one of a slower kind would only hold the others up.
[[nodiscard]] std::vector<std::size_t> preferred_devices(std::span<const DeviceInfo> devices);

/// Of the part of a product that one call computes.
struct ProductTile {
  std::size_t rows;
  std::size_t cols;
};

/// CLBlast copies the factors and the result of a product, padded, into one buffer of its own.
[[nodiscard]] std::size_t scratch_bytes(ProductTile tile, std::size_t depth);

/// For `rows` × `order` floats times a square: the whole, halved until its scratch space is within
/// `largest_allocation`, or until halving saves no more.
[[nodiscard]] ProductTile product_tile(std::size_t rows, std::size_t order,
                                       std::size_t largest_allocation);

}  // namespace infimum
