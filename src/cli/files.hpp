// What the subcommands ask of the files they are given.
#pragma once

#include <string>
#include <vector>

#include "cli/console.hpp"
#include "infimum/linear_program.hpp"

namespace infimum::cli {

inline constexpr const char* kModelHelp = "MPS, CPLEX LP or AMPL .nl file, plain or compressed";

/// Reads a model and passes its warnings to the console.
[[nodiscard]] LinearProgram load_model(const std::string& path, const Console& console,
                                       bool exact = false, int threads = 0);

/// Throws InputError, pointing to --relax, if `lp` has integer columns.
void require_continuous(const LinearProgram& lp, const std::string& path);

/// Throws InputError if `path` cannot be written or is one of `others` under any name.
/// An empty path stands for a file that was not asked for.
void require_safe_output(const std::string& path, const std::vector<std::string>& others);

}  // namespace infimum::cli
