// SDPB's output folder, which with x, y, X and Y is also its text checkpoint.
#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "infimum/sdp.hpp"

namespace infimum::formats {

/// The letters of a list such as "x,y". Throws InputError for any but x, y, z, X and Y.
[[nodiscard]] std::string solution_letters(std::string_view list);

/// Removes out.txt, so that it cannot pass for the verdict of a run that fails. Throws InputError.
void remove_verdict(const std::filesystem::path& folder);
/// Removes the files of x, y, z, X and Y that writing these letters and blocks would not replace.
void remove_stale_solution(const std::filesystem::path& folder, std::string_view letters,
                           std::span<const SdpShape> shapes);

/// For all ranks to call. out.txt comes last. Throws InputError.
void write_solution_folder(const std::filesystem::path& folder, const SdpResult& result,
                           std::string_view letters, const Cluster& cluster);

/// Reads y and the blocks that `program` holds. Throws InputError.
[[nodiscard]] SdpPoint read_text_checkpoint(const std::filesystem::path& folder,
                                            const SampledProgram& program);

}  // namespace infimum::formats
