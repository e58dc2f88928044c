#pragma once

#include <filesystem>
#include <string>
#include <string_view>

struct gzFile_s;

namespace infimum::formats {

/// A file that is written whole or not at all: the text goes to a temporary file beside it, which
/// commit() renames. A symbolic link is followed, a device or pipe is written directly, and a name
/// that ends in .gz is compressed. Every failure is an InputError that names the path.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() { discard(); }

  OutputFile& operator<<(std::string_view text);
  void commit();

 private:
  void open_temporary();
  void flush();
  void discard() noexcept;

  std::filesystem::path path_;
  std::filesystem::path target_;     ///< path_ with links followed.
  std::filesystem::path temporary_;  ///< Empty when writing directly.
  int descriptor_ = -1;
  gzFile_s* gzip_ = nullptr;
  std::string buffer_;
};

/// Throws the InputError that opening `path` for output would, and changes nothing.
void require_writable(const std::filesystem::path& path);

[[nodiscard]] bool has_gzip_extension(const std::filesystem::path& path);

}  // namespace infimum::formats
