// The AMPL solver protocol: `infimum STUB -AMPL name=value ...` reads STUB.nl and writes STUB.sol.
#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace infimum::cli {

/// `words` are those after the program's name.
[[nodiscard]] bool is_ampl_call(std::span<const std::string> words);
/// Any run that writes a .sol file counts as answered, since clients read the status there.
[[nodiscard]] ExitCode run_ampl_call(std::span<const std::string> words);

}  // namespace infimum::cli
