// The command as one of the ranks of an MPI job. Until join_ranks(), it is a job of one.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "parallel/mpi/launched.hpp"

namespace infimum::cli {

void join_ranks();
[[nodiscard]] const Cluster& ranks();
/// Whether this is the rank that prints and writes.
[[nodiscard]] bool leads();

/// Makes the options those of this rank of the job.
template <class Options>
void join_options(Options& options) {
  options.cluster = &ranks();
  options.threads = threads_for_rank(ranks(), options.threads);
}

/// Throws InputError on all ranks unless all got the same `figures` from their copy of `path`.
void require_same_on_all_ranks(std::span<const double> figures, const std::string& path);

/// Returns once all ranks have come here. A launcher kills the rest when one exits with a code
/// other than 0, so none may leave before the answer is out.
void wait_for_ranks();

/// The exit code of `run`. If that throws, it prints one message for the whole job, and all ranks
/// end with the code `failure`.
[[nodiscard]] int run_guarded(ExitCode failure, const std::function<ExitCode()>& run);

}  // namespace infimum::cli
