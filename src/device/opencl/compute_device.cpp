#include "device/opencl/compute_device.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <charconv>

#include "base/module.hpp"
#include "base/workarounds.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace {

constexpr std::string_view kOpenClModule = INFIMUM_OPENCL_MODULE;
constexpr std::string_view kListPrefix = "opencl:";

/// Empty for the preferred devices.
std::vector<std::size_t> parse_device_list(std::string_view spec) {
  std::vector<std::size_t> numbers;
  if (spec == "opencl") return numbers;
  const char* const end = spec.data() + spec.size();
  const char* next = spec.starts_with(kListPrefix) ? spec.data() + kListPrefix.size() : end;
  while (true) {
    std::size_t number = 0;
    const auto [stop, error] = std::from_chars(next, end, number);
    if (error != std::errc() || (stop != end && *stop != ',')) {
      throw InputError(fmt::format(
          "the device must be cpu, opencl or a list such as opencl:0,1, not '{}'", spec));
    }
    if (std::ranges::find(numbers, number) != numbers.end()) {
      throw InputError(fmt::format("'{}' names device {} twice", spec, number));
    }
    numbers.push_back(number);
    if (stop == end) return numbers;
    next = stop + 1;
  }
}

/// A driver's threads stay behind in the parent, and OpenCL has no way to start them again.
bool is_opencl_inherited() {
  static std::atomic<pid_t> first_user = 0;
  pid_t user = 0;
  return !first_user.compare_exchange_strong(user, getpid()) && user != getpid();
}

}  // namespace

void ComputeDevice::require_one_allocation(std::size_t bytes) const {
  if (bytes <= info_.largest_allocation) return;
  throw InputError(
      fmt::format("the OpenCL device {} allocates at most {} bytes at once, but this problem needs "
                  "{}; use the device cpu, or one with more memory",
                  info_.name, info_.largest_allocation, bytes));
}

ComputeDevice::Buffer ComputeDevice::allocate(std::size_t bytes) {
  require_one_allocation(bytes);
  return make_buffer(bytes);
}

void ComputeDevice::multiply(const Buffer& out, const Buffer& in, const Buffer& square,
                             std::size_t rows, std::size_t order, std::size_t stride) {
  const ProductTile tile = product_tile(rows, order, info_.largest_allocation);
  require_one_allocation(scratch_bytes(tile, order));
  for (std::size_t row = 0; row < rows; row += tile.rows) {
    for (std::size_t col = 0; col < order; col += tile.cols) {
      const ProductTile rest{std::min(tile.rows, rows - row), std::min(tile.cols, order - col)};
      multiply_tile({out, in, square, order, stride, row, col, rest});
    }
  }
}

ComputeDevices open_devices(std::string_view spec, std::size_t most_bytes) {
  if (spec == "cpu") return {};
  std::vector<std::size_t> numbers = parse_device_list(spec);
  if (kOpenClModule.empty()) {
    throw InputError(
        "infimum was built without OpenCL; install it and CLBlast, and build again with "
        "INFIMUM_OPENCL on");
  }
  if (is_opencl_inherited()) {
    adopt(Workaround::inherited_opencl);
    return {};
  }
  const auto& module =
      *static_cast<const OpenClModule*>(find_in_module(kOpenClModule, "infimum_opencl", "OpenCL"));
  std::vector<DeviceInfo> infos = module.describe_devices();
  if (infos.empty()) throw InputError("there is no OpenCL device; is a driver installed?");
  if (numbers.empty()) numbers = preferred_devices(infos);
  if (numbers.empty()) throw InputError("no OpenCL device is available and has a compiler");
  if (const std::size_t last = std::ranges::max(numbers); last >= infos.size()) {
    std::string known;
    for (std::size_t k = 0; k < infos.size(); ++k) {
      known += fmt::format("; {} is {}", k, infos[k].name);
    }
    throw InputError(fmt::format("there is no OpenCL device {}{}", last, known));
  }
  ComputeDevices devices;
  for (const std::size_t number : numbers) {
    DeviceInfo& info = infos[number];
    info.largest_allocation = std::min(info.largest_allocation, most_bytes);
    devices.push_back(module.open(number, info));
  }
  return devices;
}

}  // namespace infimum
