#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "base/control_group.hpp"
#include "base/module.hpp"
#include "base/thread_budget.hpp"
#include "cluster/launched.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace {

/// Where the build left the module; empty without MPI.
constexpr std::string_view kBuiltModule = INFIMUM_MPI_MODULE;

bool is_launched() {
  return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"},
                             [](const char* name) { return std::getenv(name) != nullptr; });
}

/// Under another MPI's launcher, each process would take itself for the whole job.
void require_whole_job(const Cluster& cluster) {
  const char* launched = std::getenv("PMI_SIZE");
  if (launched == nullptr || cluster.size() > 1 || std::string_view(launched) == "1") return;
  throw InputError(
      std::string("the launcher started ") + launched +
      " ranks, but MPI sees one; use the mpirun of the MPI that infimum was built with");
}

std::shared_ptr<const Cluster> start_mpi() {
  if (kBuiltModule.empty()) {
    throw InputError(
        "an MPI launcher started this process, but infimum was built without MPI; install Open MPI "
        "and build again with INFIMUM_MPI on");
  }
  // Open MPI's own plug-ins look for its symbols in the global scope.
  void* entry = find_in_module(kBuiltModule, "infimum_start_mpi", "MPI", true);
  std::shared_ptr<const Cluster> cluster(reinterpret_cast<decltype(&infimum_start_mpi)>(entry)());
  require_whole_job(*cluster);
  return cluster;
}

}  // namespace

std::shared_ptr<const Cluster> join_cluster() {
  if (!is_launched()) return {std::shared_ptr<const void>(), &single_process()};
  // MPI can start only once in a process, so it lasts until the process exits.
  static const std::shared_ptr<const Cluster> job = start_mpi();
  return job;
}

int threads_for_rank(const Cluster& cluster, int requested) {
  const auto* launched = dynamic_cast<const LaunchedCluster*>(&cluster);
  if (requested != 0 || launched == nullptr) return requested;
  const double quota = ControlGroup().cores() / launched->ranks_on_node();
  const double cores = static_cast<double>(available_cores()) / launched->ranks_on_own_cores();
  return std::max(1, static_cast<int>(std::min(quota, cores)));
}

}  // namespace infimum
