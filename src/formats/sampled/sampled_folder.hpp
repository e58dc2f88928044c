#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "formats/io/input_file.hpp"
#include "formats/io/zip_archive.hpp"
#include "infimum/pmp.hpp"

namespace infimum::formats {

inline constexpr const char* kControlFile = "control.json";
inline constexpr const char* kObjectivesFile = "objectives.json";
inline constexpr const char* kNormalizationFile = "normalization.json";
inline constexpr const char* kPmpInfoFile = "pmp_info.json";

/// The files of a sampled program, in a folder or a zip archive. For one thread. Every failure is
/// an InputError.
class SampledFolder {
 public:
  /// Whether this is a folder, or an archive with a control.json.
  [[nodiscard]] static bool is_one(const std::filesystem::path& path);

  explicit SampledFolder(const std::filesystem::path& path);

  /// From control.json.
  [[nodiscard]] Index count_blocks() const;
  /// For messages.
  [[nodiscard]] std::string path_of(const std::string& name) const { return path_ / name; }
  /// In bytes, if there is such a file.
  [[nodiscard]] std::optional<std::uint64_t> size_of(const std::string& name) const;
  /// The result must not outlive this.
  [[nodiscard]] std::unique_ptr<ByteSource> open(const std::string& name) const;
  [[nodiscard]] InputFile open_text(const std::string& name) const { return InputFile(open(name)); }

 private:
  std::filesystem::path path_;
  std::optional<ZipReader> archive_;
  std::string prefix_;  ///< Of the archive's members, if a whole folder was zipped.
};

}  // namespace infimum::formats
