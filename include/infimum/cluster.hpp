// Several processes that solve one problem together.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace infimum {

/// The processes of a job. Every rank must make the same calls in the same order.
class Cluster {
 public:
  virtual ~Cluster() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;

  /// Replaces each value by its sum over the ranks; all get the same bits.
  virtual void sum(std::span<double> values) const = 0;
  /// Replaces each value by its greatest over the ranks.
  virtual void max(std::span<double> values) const = 0;
  /// Copies rank 0's bytes to the others.
  virtual void broadcast(std::span<std::byte> bytes) const = 0;
  /// Sends outgoing[r] to rank r, and fills incoming[r] from rank r.
  virtual void exchange(std::span<const std::span<const std::byte>> outgoing,
                        std::span<const std::span<std::byte>> incoming) const = 0;
  /// Ends every rank at once with this exit code.
  [[noreturn]] virtual void abort(int exit_code) const = 0;
};

/// This process alone.
[[nodiscard]] const Cluster& single_process();

/// The ranks of the MPI job if a launcher such as mpirun started this process, and otherwise this
/// process alone, without starting MPI. It is also alone under INFIMUM_MPI=off, and as the forked
/// child of a rank. Throws InputError under a launcher if MPI is not built in. This and the calls
/// of the cluster throw std::runtime_error if MPI fails, or does not allow the calling thread.
[[nodiscard]] std::shared_ptr<const Cluster> join_cluster();

}  // namespace infimum
