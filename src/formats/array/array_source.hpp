// What every reader of arrays is given.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "formats/io/file_monitor.hpp"
#include "infimum/matrix_files.hpp"

namespace infimum::formats {

struct MemberPath {
  std::filesystem::path file;
  std::string member;  ///< The variable, array or column that is picked, if any.
};

/// Splits FILE:MEMBER, unless a file has that whole name.
[[nodiscard]] MemberPath split_member(const std::filesystem::path& path);

/// Up to a dozen of `names` for a message, each in quotes.
[[nodiscard]] std::string list_of(std::span<const std::string> names);

enum class Numbers { real, real_or_complex };

struct ArraySource : MemberPath {
  ArraySource(const std::filesystem::path& path, const MatrixFileOptions& chosen, Numbers accepted);

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(name, 0, cause); }
  /// The place in `names` of `member`, or of the only name if none is picked. `noun` says what they
  /// are the names of.
  [[nodiscard]] std::size_t pick(std::span<const std::string> names, std::string_view noun) const;

  std::string name;  ///< The whole path, for messages.
  const MatrixFileOptions& options;
  mutable FileMonitor monitor;  ///< It counts the warnings.
  Numbers numbers;
};

}  // namespace infimum::formats
