#pragma once

#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace infimum::formats {

/// The text of a file or pipe, piece by piece, with gzip, UTF-16 and a byte-order mark undone.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);

  /// The next piece, valid until the next call; empty at the end. Throws InputError.
  std::string_view read();
  /// The first piece, with only gzip undone. It stays unread. Call it before read().
  std::string_view peek();
  /// All of a binary file, with only gzip undone. Throws InputError past `most` bytes.
  [[nodiscard]] std::string read_all(std::size_t most);
  /// The open file, if its bytes on disk are what read() gives and it can be mapped; else -1.
  [[nodiscard]] int plain_descriptor() const;
  /// Reads what is left of a compressed file, whose checksum comes last.
  void verify_rest();
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  enum class Encoding { unknown, bytes, utf16_little, utf16_big };

  [[noreturn]] void fail(const std::string& cause) const;
  void refuse_archive(std::string_view start) const;
  bool fill_raw();
  std::string_view read_bytes();
  std::string_view inflate_piece();
  void detect_encoding(std::string_view& start);
  std::string_view decode_utf16(std::string_view bytes);

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::unique_ptr<z_stream_s, void (*)(z_stream_s*)> gzip_;
  std::string raw_;
  std::string_view unread_;  ///< The part of raw_ that is not used yet.
  std::string_view peeked_;
  std::string inflated_;
  std::string decoded_;
  std::size_t raw_total_ = 0;
  std::size_t inflated_total_ = 0;
  bool inside_member_ = false;
  Encoding encoding_ = Encoding::unknown;
  char32_t high_surrogate_ = 0;
};

}  // namespace infimum::formats
