// pmp_info.json, which says how each block was sampled.
#pragma once

#include <filesystem>
#include <functional>

#include "formats/io/input_file.hpp"
#include "infimum/sdp.hpp"

namespace infimum::formats {

/// For all ranks to call, each with its own among `count` blocks. Throws InputError.
void write_pmp_info(const std::filesystem::path& path, const std::map<Index, BlockSampling>& own,
                    std::int64_t count, const Cluster& cluster);

/// Calls visit(number, sampling) for each block, and returns their count. Throws InputError.
Index read_pmp_info(InputFile input, const std::function<void(Index, BlockSampling)>& visit);

}  // namespace infimum::formats
