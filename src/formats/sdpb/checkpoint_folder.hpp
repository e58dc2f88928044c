// A folder with the last two generations of checkpoints. All ranks make the same calls.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "infimum/error.hpp"
#include "infimum/sdp.hpp"

namespace infimum::formats {

struct LoadedCheckpoint {
  SdpPoint point;
  std::filesystem::path path;
};

/// The newest generation that is whole, or else SDPB's text checkpoint; nothing if there is
/// neither. Throws InputError if all generations are damaged, or for another shape.
[[nodiscard]] std::optional<LoadedCheckpoint> load_checkpoint(const std::filesystem::path& folder,
                                                              const SampledProgram& program,
                                                              const Cluster& cluster,
                                                              const WarningHandler& warn);

/// Adds a generation, and returns its path. Then removes the others but one: `last_good` if that is
/// among them, or else the newest. Throws InputError.
std::filesystem::path save_checkpoint(const std::filesystem::path& folder, const SdpPoint& point,
                                      std::span<const SdpShape> shapes,
                                      const std::filesystem::path& last_good,
                                      const Cluster& cluster);

}  // namespace infimum::formats
