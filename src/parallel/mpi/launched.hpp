// What the ranks of a launched job can do beyond the public Cluster.
#pragma once

#include "infimum/cluster.hpp"
#include "parallel/mpi/shared_memory_group.hpp"

namespace infimum {

class LaunchedCluster : public Cluster {
 public:
  /// What a rank that has failed learns about the others.
  struct Failure {
    bool is_everywhere = false;  ///< All ranks failed, so they can still part in good order.
    bool is_first = false;       ///< No lower rank failed, so this is the one to say why.
  };

  /// Tells the others that this rank has failed, and listens briefly for the same from them.
  /// Unlike the other calls, it needs no partner. Call it at most once.
  [[nodiscard]] virtual Failure announce_failure() const = 0;

  /// Whether MPI's thread level lets this process run more than one thread.
  [[nodiscard]] virtual bool allows_threads() const = 0;

  /// The ranks on this machine, and those of them that may run on one of this rank's cores.
  /// Both count this rank.
  [[nodiscard]] virtual int ranks_on_node() const = 0;
  [[nodiscard]] virtual int ranks_on_own_cores() const = 0;

  /// For all ranks to call: the ranks that pass this `group`, which is not negative, in their
  /// order.
  [[nodiscard]] virtual std::unique_ptr<Cluster> split(int group) const = 0;

  /// See join_group.
  [[nodiscard]] virtual std::unique_ptr<SharedMemoryGroup> split_into_groups(
      int ranks_per_node) const = 0;
};

/// `requested`, unless that is 0 in a launched job without OMP_NUM_THREADS: then this rank's share
/// of its machine's cores.
[[nodiscard]] int threads_for_rank(const Cluster& cluster, int requested);

}  // namespace infimum

/// The entry of the MPI module. The caller owns the result, whose destructor ends MPI.
extern "C" infimum::LaunchedCluster* infimum_start_mpi();
