#include <dlfcn.h>
#include <pthread.h>
#include <strings.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "base/control_group.hpp"
#include "base/module.hpp"
#include "base/workarounds.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/launched.hpp"
#include "parallel/thread_budget.hpp"

namespace infimum {
namespace {

/// Where the build left the module; empty without MPI.
constexpr std::string_view kBuiltModule = INFIMUM_MPI_MODULE;

bool is_launched() {
  return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"},
                             [](const char* name) { return std::getenv(name) != nullptr; });
}

bool is_turned_off() {
  const char* value = std::getenv("INFIMUM_MPI");
  if (value == nullptr) return false;
  const auto matches = [value](const char* word) { return strcasecmp(value, word) == 0; };
  if (std::ranges::any_of(std::array{"off", "0", "no", "false"}, matches)) return true;
  if (std::ranges::any_of(std::array{"on", "1", "yes", "true", ""}, matches)) return false;
  throw InputError(std::string("INFIMUM_MPI must be on or off, not '") + value + "'");
}

/// The child of a running rank inherits its environment and MPI's state, but is no rank itself.
bool is_child_of_rank = false;

void note_fork_of_rank() {
  void* query = is_launched() ? dlsym(RTLD_DEFAULT, "MPI_Initialized") : nullptr;
  int was_started = 0;
  if (query != nullptr) reinterpret_cast<int (*)(int*)>(query)(&was_started);
  is_child_of_rank = was_started != 0;
}

[[gnu::constructor]] void watch_forks_of_ranks() {
  pthread_atfork(nullptr, nullptr, note_fork_of_rank);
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
        "and build again with INFIMUM_MPI on, or set INFIMUM_MPI=off to run this process alone");
  }
  // Open MPI's own plug-ins look for its symbols in the global scope.
  void* entry = find_in_module(kBuiltModule, "infimum_start_mpi", "MPI", true);
  std::shared_ptr<const LaunchedCluster> cluster(
      reinterpret_cast<decltype(&infimum_start_mpi)>(entry)());
  require_whole_job(*cluster);
  if (!cluster->allows_threads()) adopt(Workaround::single_threaded_mpi);
  return cluster;
}

}  // namespace

std::shared_ptr<const Cluster> join_cluster() {
  if (!is_launched() || is_child_of_rank || is_turned_off()) {
    return {std::shared_ptr<const void>(), &single_process()};
  }
  // MPI can start only once in a process, so it lasts until the process exits.
  static const std::shared_ptr<const Cluster> job = start_mpi();
  return job;
}

int threads_for_rank(const Cluster& cluster, int requested) {
  const auto* launched = dynamic_cast<const LaunchedCluster*>(&cluster);
  if (requested != 0 || launched == nullptr || threads_from_environment()) return requested;
  const double quota = ControlGroup().cores() / launched->ranks_on_node();
  const double cores = static_cast<double>(available_cores()) / launched->ranks_on_own_cores();
  return std::max(1, static_cast<int>(std::min(quota, cores)));
}

}  // namespace infimum
