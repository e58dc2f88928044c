#include "cli/ranks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <vector>

#include "cli/console.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/launched.hpp"

namespace infimum::cli {
namespace {

/// How long a failed rank leaves it to a lower one to end the job.
constexpr std::chrono::seconds kAbortDelay{5};

const Cluster* joined = nullptr;

/// Returns only if every rank is about to exit; otherwise ends them all.
void report_failure(std::string_view message, ExitCode code) {
  const auto* job = dynamic_cast<const LaunchedCluster*>(&ranks());
  if (job == nullptr) {
    print_error(message);
    return;
  }
  try {
    const auto [is_everywhere, is_first] = job->announce_failure();
    if (is_everywhere) {
      if (is_first) print_error(message);
      wait_for_ranks();
      return;
    }
    if (!is_first) std::this_thread::sleep_for(kAbortDelay);
  } catch (const std::runtime_error& error) {
    print_error(error.what());  // MPI itself has failed, so the ranks cannot agree on who speaks.
  }
  print_error(fmt::format("rank {}: {}", job->rank(), message));
  job->abort(static_cast<int>(code));
}

}  // namespace

void join_ranks() {
  joined = join_cluster().get();  // It lasts as long as the process.
}

const Cluster& ranks() {
  return joined != nullptr ? *joined : single_process();
}

bool leads() {
  return ranks().rank() == 0;
}

void require_same_on_all_ranks(std::span<const double> figures, const std::string& path) {
  std::vector<double> leaders(figures.begin(), figures.end());
  ranks().broadcast(std::as_writable_bytes(std::span(leaders)));
  double odd_rank = std::ranges::equal(figures, leaders) ? 0 : ranks().rank();
  ranks().max({&odd_rank, 1});
  if (odd_rank == 0) return;
  throw InputError(path, 0, fmt::format("the file differs between ranks 0 and {}", odd_rank));
}

void wait_for_ranks() {
  double nothing = 0;
  ranks().max({&nothing, 1});
}

int run_guarded(ExitCode failure, const std::function<ExitCode()>& run) {
  try {
    return static_cast<int>(run());
  } catch (const std::bad_alloc&) {
    report_failure("out of memory", failure);
  } catch (const std::exception& error) {
    report_failure(error.what(), failure);
  }
  return static_cast<int>(failure);
}

}  // namespace infimum::cli
