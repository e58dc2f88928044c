#pragma once

#include "formats/sampled/block_data.hpp"
#include "formats/sampled/sampled_folder.hpp"

namespace infimum::formats {

/// All of a sampled program but its blocks' data. For all ranks to call; they divide the blocks'
/// info among them. Throws InputError on all of them.
[[nodiscard]] SampledProgram read_sampled_head(const std::filesystem::path& path, int precision,
                                               const Cluster& cluster);

/// In whichever form the folder has. Throws InputError and Interrupted.
[[nodiscard]] SampledBlock read_sampled_block(const SampledFolder& folder, Index number,
                                              const BlockRequest& request);

}  // namespace infimum::formats
