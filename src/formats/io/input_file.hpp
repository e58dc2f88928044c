#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "formats/io/byte_source.hpp"

namespace infimum::formats {

/// The text of a file, a pipe or "-", piece by piece, with compression, UTF-16 and a byte-order
/// mark undone. Every failure is an InputError.
class InputFile {
 public:
  /// `zip_advice` ends the message for a zip archive of several files.
  explicit InputFile(const std::filesystem::path& path,
                     std::string_view zip_advice = "unpack the one that is meant");
  /// Of bytes that are not compressed.
  explicit InputFile(std::unique_ptr<ByteSource> bytes) : bytes_(std::move(bytes)) {}

  /// The next piece, valid until the next call; empty at the end.
  std::string_view read();
  /// The first piece, with only compression undone. It stays unread. Call it before read().
  std::string_view peek() { return bytes_->peek(); }
  /// All of a binary file, with only compression undone. Fails past `most` bytes.
  [[nodiscard]] std::string read_all(std::size_t most) { return bytes_->read_all(most); }
  /// The open file, if its bytes on disk are what read() gives and it can be mapped; else -1.
  [[nodiscard]] int plain_descriptor() const { return bytes_->plain_descriptor(); }
  /// The zip archive that the bytes come straight from, if any.
  [[nodiscard]] const ZipReader* archive() const { return bytes_->archive(); }
  /// Reads what is left of a compressed file, whose checksum comes last.
  void verify_rest();
  [[nodiscard]] const std::string& name() const { return bytes_->name(); }

 private:
  enum class Encoding { unknown, bytes, utf16_little, utf16_big };

  void detect_encoding(std::string_view& start);
  std::string_view decode_utf16(std::string_view bytes);

  std::unique_ptr<ByteSource> bytes_;
  std::string decoded_;
  Encoding encoding_ = Encoding::unknown;
  char32_t high_surrogate_ = 0;
};

/// All of a zip archive that is the format itself, as .npz is, with what is around it undone.
[[nodiscard]] std::string read_zip_archive(const std::filesystem::path& path);

}  // namespace infimum::formats
