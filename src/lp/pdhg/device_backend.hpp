#pragma once

#include <memory>

#include "device/opencl/compute_device.hpp"
#include "lp/pdhg/backend.hpp"
#include "lp/pdhg/block.hpp"

namespace infimum::lp::pdhg {

/// The one OpenCL device that `spec` names, or null where OpenCL cannot be used after a fork.
/// Throws InputError.
[[nodiscard]] std::unique_ptr<ComputeDevice> open_device(std::string_view spec);

/// Keeps the matrix and all vectors on the device. Only sums come back during the iteration.
[[nodiscard]] std::unique_ptr<Backend> make_device_backend(Block block, ComputeDevice& device);

}  // namespace infimum::lp::pdhg
