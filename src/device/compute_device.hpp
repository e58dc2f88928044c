// OpenCL devices, as little of them as an iteration needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace infimum {

/// A device with one queue, whose commands run in order. Only read() and write() wait.
/// A failure throws std::runtime_error.
class ComputeDevice {
 public:
  using Buffer = std::shared_ptr<void>;
  using Argument = std::variant<Buffer, float, std::int32_t>;
  /// The items of a work-group, which a program knows as GROUP_SIZE.
  static constexpr int kGroupSize = 64;

  virtual ~ComputeDevice() = default;

  /// Builds the program whose kernels launch() runs.
  virtual void compile(const std::string& source) = 0;
  [[nodiscard]] virtual Buffer allocate(std::size_t bytes) = 0;
  virtual void write(const Buffer& buffer, std::span<const std::byte> bytes) = 0;
  virtual void read(const Buffer& buffer, std::span<std::byte> bytes) = 0;
  virtual void launch(const char* kernel, std::size_t groups,
                      std::initializer_list<Argument> arguments) = 0;
  /// out = in × square, for matrices of floats whose rows are `stride` apart.
  virtual void multiply(const Buffer& out, const Buffer& in, const Buffer& square, std::size_t rows,
                        std::size_t order, std::size_t stride) = 0;
};

using ComputeDevices = std::vector<std::unique_ptr<ComputeDevice>>;

/// None for "cpu", all for "opencl", and for "opencl:0,2" those with these numbers, counted
/// through all platforms. Throws InputError.
[[nodiscard]] ComputeDevices open_devices(std::string_view spec);

/// What the OpenCL module offers.
struct OpenClModule {
  std::vector<std::string> (*device_names)();
  std::unique_ptr<ComputeDevice> (*open)(std::size_t number);
};

}  // namespace infimum

extern "C" const infimum::OpenClModule infimum_opencl;
