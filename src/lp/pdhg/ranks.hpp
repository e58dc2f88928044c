// The method on several ranks. Rank 0 alone runs the solve. It sends each call of its back end to
// the others, which hold nothing but their blocks.
#pragma once

#include <memory>

#include "infimum/cluster.hpp"
#include "lp/pdhg/backend.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::lp::pdhg {

/// On rank 0: divides the model and hands it out.
[[nodiscard]] std::unique_ptr<Backend> make_rank_backend(const LinearProgram& lp,
                                                         const LineValues& steps, TaskPool& pool,
                                                         const Cluster& cluster);
/// On rank 0: makes serve() return.
void dismiss(const Cluster& cluster);

/// On the other ranks: works for any number of back ends, one after the other.
void serve(const Cluster& cluster, int threads);

}  // namespace infimum::lp::pdhg
