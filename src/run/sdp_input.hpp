#pragma once

#include <filesystem>

#include "sdp/solver/solve.hpp"

namespace infimum {

/// Samples a program in .json, .xml, .m or .nsv. For all ranks to call, like the next.
[[nodiscard]] SampledProgram sample_file(const std::filesystem::path& path,
                                         const SdpOptions& options, const StopToken* stop);

/// A program in any form, for sdp::solve_loaded. Throws InputError and Interrupted.
[[nodiscard]] sdp::LoadedProgram load_program(const std::filesystem::path& path,
                                              const SdpOptions& options, const StopToken* stop);

}  // namespace infimum
