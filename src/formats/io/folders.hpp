#pragma once

#include <filesystem>
#include <vector>

#include "infimum/error.hpp"

namespace infimum::formats {

/// Makes a folder and its parents. Throws InputError.
inline void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError(folder.string(), 0, "cannot make this folder: " + error.message());
}

/// If it exists. Throws InputError.
inline void remove_file(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::remove(path, error);
  if (error) throw InputError(path.string(), 0, "cannot remove: " + error.message());
}

/// None if there is no such folder.
[[nodiscard]] inline std::vector<std::filesystem::path> files_in(
    const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code error;
  for (std::filesystem::directory_iterator file(folder, error), end; !error && file != end;
       file.increment(error))
    files.push_back(file->path());
  return files;
}

/// So that a suffix names something beside the folder, and not in it.
[[nodiscard]] inline std::filesystem::path without_last_slash(const std::filesystem::path& path) {
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace infimum::formats
