// Programs in the sampled form of SDPB's pmp2sdp: a folder, or a zip archive of its files.
// All ranks make the same calls, and see one file system. Each throws InputError and Interrupted.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "infimum/error.hpp"
#include "infimum/sdp.hpp"

namespace infimum {

struct ConversionFiles {
  std::filesystem::path problem;  ///< In .json, .xml, .m or .nsv.
  std::filesystem::path output;
  bool is_zip = false;
  std::string command;  ///< For the record in control.json.
  WarningHandler on_warning;
};

/// Samples a program and writes it, with its blocks as JSON. It replaces an earlier sampled
/// program, with a warning, but no other file. Returns the number of blocks.
Index convert_pmp(const ConversionFiles& files, const SdpOptions& options = {},
                  const StopToken* stop = nullptr);

/// Each rank reads only the blocks that it keeps.
[[nodiscard]] SampledProgram read_sampled_program(const std::filesystem::path& path,
                                                  const SdpOptions& options = {},
                                                  const StopToken* stop = nullptr);

struct EstimateFiles {
  std::filesystem::path program;
  /// The output folder of its solve, by default its name with "_out". It needs x and y, and for the
  /// second order either X and Y or a saved state.
  std::filesystem::path solution;
  /// A program of the same shape, or an .nsv list of them; empty for none.
  std::filesystem::path changed;
  bool is_linear = false;
  bool saves_state = false;  ///< Writes the factors to the solution folder, for later calls.
  WarningHandler on_warning;
};

struct ObjectiveEstimate {
  std::filesystem::path path;
  std::string objective;
  std::string first_order;
  std::string second_order;  ///< Empty for a linear estimate.
};

/// The optimum of each changed program, to second order in the change, from one factorisation.
[[nodiscard]] std::vector<ObjectiveEstimate> estimate_objectives(const EstimateFiles& files,
                                                                 const SdpOptions& options = {},
                                                                 const StopToken* stop = nullptr);

}  // namespace infimum
