// The command as one of the ranks of an MPI job. Until join_ranks(), it is a job of one.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "infimum/cluster.hpp"

namespace infimum::cli {

void join_ranks();
[[nodiscard]] const Cluster& ranks();
/// Whether this is the rank that prints and writes.
[[nodiscard]] bool leads();

/// Throws InputError on all ranks unless all got the same `figures` from their copy of `path`.
void require_same_on_all_ranks(std::span<const double> figures, const std::string& path);

/// Returns once all ranks have come here. A launcher kills the rest when one exits with a code
/// other than 0, so none may leave before the answer is out.
void wait_for_ranks();

/// Prints one message for the whole job. Returns only if every rank is about to exit; otherwise
/// ends them all with the code for bad input.
void report_failure(std::string_view message);

}  // namespace infimum::cli
