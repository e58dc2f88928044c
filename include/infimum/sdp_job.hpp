// A solve from file to files, as SDPB does it. All ranks make the same calls, and see one file
// system.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "infimum/error.hpp"
#include "infimum/sdp.hpp"

namespace infimum {

struct SdpFiles {
  std::filesystem::path problem;  ///< In .json, .xml, .m or .nsv, or as pmp2sdp has converted it.
  /// By default the problem's name with "_out", and with ".ck". An empty path writes nothing.
  std::optional<std::filesystem::path> output;
  std::optional<std::filesystem::path> checkpoints;
  /// By default `checkpoints`. If it is given, it must hold a checkpoint; an empty path starts
  /// cold.
  std::optional<std::filesystem::path> initial_checkpoint;
  double checkpoint_interval = 3600;
  bool skips_final_checkpoint = false;
  std::string solution = "x,y";  ///< Any of x, y, z, X and Y.
  WarningHandler on_warning;
  std::function<void(const SdpStep&)> on_step;
  /// As SDPB does: out.txt is empty from the start, and stays so after trouble. Each timed
  /// checkpoint writes c − By too. A default folder that cannot be written is an error.
  bool follows_sdpb = false;
};

class SdpJob {
 public:
  /// Removes an earlier out.txt, reads and samples the problem, loads a checkpoint and makes sure
  /// that it can write. Throws InputError and Interrupted.
  SdpJob(SdpFiles files, const SdpOptions& options, const StopToken* stop = nullptr);
  SdpJob(const SdpJob&) = delete;
  SdpJob& operator=(const SdpJob&) = delete;
  ~SdpJob();

  /// The checkpoint that the solve starts from; empty if there is none.
  [[nodiscard]] const std::filesystem::path& resumed_from() const;
  /// Where save() writes; empty if nowhere.
  [[nodiscard]] const std::filesystem::path& output() const;

  /// Call it once. It writes iterations.json and checkpoints as it goes.
  [[nodiscard]] SdpResult solve(const Control& control = {});
  /// Writes the last checkpoint and the output. Throws InputError, after trying both.
  void save(const SdpResult& result);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace infimum
