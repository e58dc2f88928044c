// SDPB's parameters, which `infimum sdp` and the program `sdpb` both take.
#pragma once

#include "cli/parameter_file.hpp"
#include "cli/ranks.hpp"
#include "infimum/sdp_job.hpp"

namespace infimum::cli {

struct SdpFlags {
  /// Adds all but --paramFile. This must outlive the command.
  void add_to(Command& command);
  /// Applies the parameter file, and gives the options this job's ranks. Throws InputError.
  void finish();

  std::string problem;
  SdpFiles files;
  SdpOptions options;
  std::size_t verbosity = 1;
  ParameterFile parameters;
};

[[nodiscard]] Argument verbosity_argument(std::string_view help, std::size_t& verbosity);
/// Gives --memory-limit SDPB's name and meaning, and adds the flags that SDPB no longer heeds.
void add_sdpb_memory_flags(Command& command);

}  // namespace infimum::cli
