// Faults of the host process that the library works around. process_warnings() reports them.
#pragma once

#include <cstdint>

namespace infimum {

enum class Workaround : std::uint8_t {
  pthread_blas,
  serial_blas,
  foreign_blas,
  single_threaded_mpi,
  inherited_openmp,
  inherited_opencl,
};

/// It then holds for the life of the process.
void adopt(Workaround workaround);
[[nodiscard]] bool is_adopted(Workaround workaround);

}  // namespace infimum
