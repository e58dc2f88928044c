#pragma once

#include <filesystem>

namespace infimum::formats {

/// "-" is standard input to every reader and standard output to every writer; "./-" is a file.
inline bool is_standard_stream(const std::filesystem::path& path) {
  return path.native() == "-";
}

}  // namespace infimum::formats
