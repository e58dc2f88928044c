#include "device/compute_device.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "base/module.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace {

constexpr std::string_view kOpenClModule = INFIMUM_OPENCL_MODULE;
constexpr std::string_view kListPrefix = "opencl:";

/// Empty for all devices.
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

}  // namespace

ComputeDevices open_devices(std::string_view spec) {
  if (spec == "cpu") return {};
  std::vector<std::size_t> numbers = parse_device_list(spec);
  if (kOpenClModule.empty()) {
    throw InputError(
        "infimum was built without OpenCL; install it and CLBlast, and build again with "
        "INFIMUM_OPENCL on");
  }
  const auto& module =
      *static_cast<const OpenClModule*>(find_in_module(kOpenClModule, "infimum_opencl", "OpenCL"));
  const std::vector<std::string> names = module.device_names();
  if (names.empty()) throw InputError("there is no OpenCL device; is a driver installed?");
  if (numbers.empty()) {
    numbers.resize(names.size());
    std::iota(numbers.begin(), numbers.end(), 0);
  }
  if (const std::size_t last = std::ranges::max(numbers); last >= names.size()) {
    std::string known;
    for (std::size_t k = 0; k < names.size(); ++k) known += fmt::format("; {} is {}", k, names[k]);
    throw InputError(fmt::format("there is no OpenCL device {}{}", last, known));
  }
  ComputeDevices devices;
  for (const std::size_t number : numbers) devices.push_back(module.open(number));
  return devices;
}

}  // namespace infimum
