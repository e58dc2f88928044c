#pragma once

#include <mpi.h>

#include <memory>

#include "parallel/mpi/shared_memory_group.hpp"

namespace infimum {

/// join_group for the ranks of `job`.
[[nodiscard]] std::unique_ptr<SharedMemoryGroup> make_mpi_node(MPI_Comm job, int ranks_per_node);

}  // namespace infimum
