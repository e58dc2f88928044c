#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

#include "device/opencl/compute_device.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace {

std::vector<std::size_t> preferred(std::initializer_list<DeviceKind> kinds) {
  std::vector<DeviceInfo> devices;
  for (const DeviceKind kind : kinds) devices.push_back({.kind = kind});
  return preferred_devices(devices);
}

TEST(Devices, OnlyTheBestKindIsChosen) {
  using enum DeviceKind;
  using Positions = std::vector<std::size_t>;
  EXPECT_EQ(preferred({cpu, discrete_gpu, integrated_gpu, discrete_gpu}), (Positions{1, 3}));
  EXPECT_EQ(preferred({accelerator, cpu, integrated_gpu}), Positions{2});
  EXPECT_EQ(preferred({cpu, accelerator}), Positions{1});
  EXPECT_EQ(preferred({cpu, unusable, cpu}), (Positions{0, 2}));
  EXPECT_EQ(preferred({unusable}), Positions{});
}

TEST(Devices, AProductIsTiledOnlyIfItsScratchSpaceIsTooLarge) {
  constexpr std::size_t kLimit = 256 << 20;
  EXPECT_EQ(scratch_bytes({100, 129}, 1), sizeof(float) * 128 * (128 + 256 + 256));
  const ProductTile whole = product_tile(1000, 3000, kLimit);
  EXPECT_EQ(std::pair(whole.rows, whole.cols), std::pair(1000UL, 3000UL));
  for (const std::size_t rows : {1, 8000, 100000}) {
    const std::size_t bytes = scratch_bytes(product_tile(rows, 8192, kLimit), 8192);
    EXPECT_LE(bytes, kLimit);
    EXPECT_GT(bytes, kLimit / 4);
  }
}

TEST(Devices, StayWithinTheLargestAllocation) {
  const char* driver = "/etc/OpenCL/vendors/pocl.icd";
  if (!std::filesystem::exists(driver) || !INFIMUM_HAS_OPENCL) GTEST_SKIP() << "it needs PoCL";
  setenv("OCL_ICD_VENDORS", driver, 1);
  setenv("POCL_DEVICES", "pthread pthread", 1);  // As in the other test: PoCL reads it once.
  EXPECT_THROW(static_cast<void>(open_devices("opencl").front()->allocate(std::size_t{1} << 50)),
               InputError);

  constexpr std::size_t kRows = 130;
  constexpr std::size_t kOrder = 140;
  constexpr std::size_t kStride = 144;
  const std::size_t limit = scratch_bytes({1, 1}, kOrder);
  const ComputeDevices devices = open_devices("opencl:0", limit);
  ComputeDevice& device = *devices.front();
  EXPECT_THROW(static_cast<void>(device.allocate(limit + 1)), InputError);

  // Small integers, so that the four tiles are exact in any order of summation.
  std::vector<float> values(kOrder * kStride);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = static_cast<float>(k * k % 11);
  const ComputeDevice::Buffer in = device.allocate(sizeof(float) * values.size());
  const ComputeDevice::Buffer out = device.allocate(sizeof(float) * values.size());
  for (const auto& buffer : {in, out}) device.write(buffer, std::as_bytes(std::span(values)));
  device.multiply(out, in, in, kRows, kOrder, kStride);
  std::vector<float> found(values.size());
  device.read(out, std::as_writable_bytes(std::span(found)));

  std::vector<float> expected = values;
  for (std::size_t i = 0; i < kRows; ++i) {
    for (std::size_t j = 0; j < kOrder; ++j) {
      float& sum = expected[i * kStride + j] = 0;
      for (std::size_t k = 0; k < kOrder; ++k) {
        sum += values[i * kStride + k] * values[k * kStride + j];
      }
    }
  }
  EXPECT_EQ(found, expected);
}

}  // namespace
}  // namespace infimum
