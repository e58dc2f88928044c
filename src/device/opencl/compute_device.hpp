// OpenCL devices, as little of them as an iteration needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "device/opencl/device_choice.hpp"

namespace infimum {

/// A device with one queue, whose commands run in order. Only read() and write() wait.
/// A failure throws std::runtime_error.
class ComputeDevice {
 public:
  using Buffer = std::shared_ptr<void>;
  using Argument = std::variant<Buffer, float, double, std::int32_t>;
  /// The items of a work-group, which a program knows as GROUP_SIZE.
  static constexpr int kGroupSize = 64;

  explicit ComputeDevice(DeviceInfo info) : info_(std::move(info)) {}
  virtual ~ComputeDevice() = default;

  [[nodiscard]] const DeviceInfo& info() const { return info_; }
  /// Builds the program whose kernels launch() runs.
  virtual void compile(const std::string& source) = 0;
  /// Throws InputError for more than the device's largest allocation.
  [[nodiscard]] Buffer allocate(std::size_t bytes);
  virtual void write(const Buffer& buffer, std::span<const std::byte> bytes) = 0;
  virtual void read(const Buffer& buffer, std::span<std::byte> bytes) = 0;
  virtual void launch(const char* kernel, std::size_t groups,
                      std::initializer_list<Argument> arguments) = 0;
  /// out = in × square, for matrices of floats whose rows are `stride` apart.
  void multiply(const Buffer& out, const Buffer& in, const Buffer& square, std::size_t rows,
                std::size_t order, std::size_t stride);

 protected:
  /// The part of such a product that has its corner at `row` and `col`.
  struct Product {
    const Buffer& out;
    const Buffer& in;
    const Buffer& square;
    std::size_t order;
    std::size_t stride;
    std::size_t row;
    std::size_t col;
    ProductTile tile;
  };

 private:
  [[nodiscard]] virtual Buffer make_buffer(std::size_t bytes) = 0;
  virtual void multiply_tile(const Product& product) = 0;
  void require_one_allocation(std::size_t bytes) const;

  DeviceInfo info_;
};

using ComputeDevices = std::vector<std::unique_ptr<ComputeDevice>>;

/// None for "cpu", the preferred_devices() for "opencl", and for "opencl:0,2" those with these
/// numbers, counted through all platforms. None, too, in a process that was forked after OpenCL had
/// started. No allocation will exceed `most_bytes`, or the device's own limit. Throws InputError.
[[nodiscard]] ComputeDevices open_devices(
    std::string_view spec, std::size_t most_bytes = std::numeric_limits<std::size_t>::max());

/// What the OpenCL module offers.
struct OpenClModule {
  std::vector<DeviceInfo> (*describe_devices)();
  std::unique_ptr<ComputeDevice> (*open)(std::size_t number, const DeviceInfo& info);
};

}  // namespace infimum

extern "C" const infimum::OpenClModule infimum_opencl;
