#pragma once

#include <mpi.h>

#include <array>
#include <stdexcept>
#include <string>

namespace infimum {

/// Throws std::runtime_error unless an MPI call has succeeded. Our communicators and windows
/// return their errors, whatever handler the host has chosen for its own.
inline void check_mpi(int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  const bool is_named = MPI_Error_string(code, text.data(), &length) == MPI_SUCCESS;
  throw std::runtime_error("an MPI call failed: " +
                           (is_named ? text.data() : "error " + std::to_string(code)));
}

}  // namespace infimum
