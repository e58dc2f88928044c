#pragma once

#include <filesystem>
#include <vector>

namespace infimum::formats::pmp {

/// The files that an .nsv list names, with lists among them replaced by theirs; for any other
/// file, itself. Throws InputError for lists that are circular, too deep or too many.
[[nodiscard]] std::vector<std::filesystem::path> expand_lists(const std::filesystem::path& path,
                                                              bool allows_folders = false);

}  // namespace infimum::formats::pmp
