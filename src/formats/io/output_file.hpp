#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "formats/io/codec.hpp"

namespace infimum::formats {

/// A file that is written whole or not at all: the text goes to a temporary file beside it, which
/// commit() renames. A symbolic link is followed, a device, a pipe or "-" is written directly, and
/// a name that ends in .gz, .bz2, .xz, .zst or .zip is compressed. Every failure is an InputError
/// that names the path.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() { discard(); }

  OutputFile& operator<<(std::string_view text);
  void commit();
  /// Where the text is until then. Empty if it is written directly.
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }

 private:
  void open_temporary();
  void flush();
  /// An empty `text` ends the compressed data.
  void pack(std::string_view text);
  void write(std::string_view bytes);
  void discard() noexcept;

  std::filesystem::path path_;
  std::filesystem::path target_;     ///< path_ with links followed.
  std::filesystem::path temporary_;  ///< Empty when writing directly.
  int descriptor_ = -1;
  Compression compression_;
  std::unique_ptr<Codec> packer_;
  std::string buffer_;
  std::string packed_;  ///< Not written yet; a zip's waits for commit().
  std::uint64_t text_bytes_ = 0;
};

/// Throws the InputError that opening `path` for output would, and changes nothing.
void require_writable(const std::filesystem::path& path);

}  // namespace infimum::formats
