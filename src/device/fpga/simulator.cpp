#include "device/fpga/simulator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/module.hpp"
#include "infimum/error.hpp"

namespace infimum::device {
namespace {

/// Where the build leaves the modules; empty without Verilator.
constexpr std::string_view kChipFolder = INFIMUM_CHIP_FOLDER;
constexpr std::array<std::string_view, 4> kChipNames{"float", "fixed", "narrow", "wide"};

std::string_view chip_name(std::string_view spec) {
  return spec == "sim" ? kChipNames[0] : spec.substr(spec.find(':') + 1);
}

}  // namespace

void require_chip_name(std::string_view spec) {
  if (!(spec == "sim" || spec.starts_with("sim:")) ||
      std::ranges::count(kChipNames, chip_name(spec)) == 0) {
    throw InputError(fmt::format("the simulated chips are sim and sim:fixed, not '{}'", spec));
  }
}

std::unique_ptr<Simulator> make_simulator(std::string_view spec) {
  require_chip_name(spec);
  const std::string_view name = chip_name(spec);
  if (kChipFolder.empty()) {
    throw InputError(
        "infimum was built without Verilator; install it, and build again with "
        "INFIMUM_VERILATOR on");
  }
  void* entry = find_in_module(fmt::format("{}/libinfimum_chip_{}.so", kChipFolder, name),
                               "infimum_make_simulator",
                               name == "wide"     ? "the simulated chip, which make bench builds"
                               : name == "narrow" ? "the simulated chip, which make test builds"
                                                  : "the simulated chip");
  return std::unique_ptr<Simulator>(reinterpret_cast<decltype(&infimum_make_simulator)>(entry)());
}

}  // namespace infimum::device
