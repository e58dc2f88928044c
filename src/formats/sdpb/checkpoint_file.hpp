// One checkpoint, whatever the number of ranks. docs/reference/sdp-files.md has the format.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "infimum/sdp.hpp"

namespace infimum::formats {

/// Thrown for a file that is cut short or fails a checksum.
struct DamagedCheckpoint {
  std::string cause;
};

/// For all ranks to call. Throws InputError.
void write_checkpoint(const std::filesystem::path& path, const SdpPoint& point,
                      std::span<const SdpShape> shapes, const Cluster& cluster);

/// Reads y and the blocks that `program` holds, at the precision of the file. Throws InputError
/// for another shape or a newer version, and DamagedCheckpoint.
[[nodiscard]] SdpPoint read_checkpoint(const std::filesystem::path& path,
                                       const SampledProgram& program);

}  // namespace infimum::formats
