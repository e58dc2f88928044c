// The bytes of a file, and the layers that unpack them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "formats/io/compression.hpp"

namespace infimum::formats {

class ZipReader;

/// As `zip_advice`, it lets an archive of several files pass. That has no bytes, only its
/// archive().
inline constexpr std::string_view kKeepArchive;

/// Gives its bytes in pieces of one size, but for the last. Every failure is an InputError.
class ByteSource {
 public:
  /// A file or pipe, or standard input for "-".
  [[nodiscard]] static std::unique_ptr<ByteSource> open(const std::filesystem::path& path);
  /// What `packed` holds. `zip_advice` ends the message for an archive of several files.
  [[nodiscard]] static std::unique_ptr<ByteSource> unpack(std::unique_ptr<ByteSource> packed,
                                                          Compression compression,
                                                          std::string_view zip_advice);
  /// A member of an archive, which must outlive the result. `name` is for messages.
  [[nodiscard]] static std::unique_ptr<ByteSource> unzip(const ZipReader& archive,
                                                         const std::string& member,
                                                         std::string name);

  explicit ByteSource(std::string name) : name_(std::move(name)) {}
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// The next piece, which stays unread; empty at the end.
  std::string_view peek();
  /// The next piece, valid until the next call; empty at the end.
  std::string_view read();
  /// All that is left. Fails past `most` bytes.
  [[nodiscard]] std::string read_all(std::size_t most);

  /// The open file, if these are its bytes on disk and it can be mapped; else -1.
  [[nodiscard]] virtual int plain_descriptor() const { return -1; }
  /// The zip archive that these bytes come straight from, if any.
  [[nodiscard]] virtual const ZipReader* archive() const { return nullptr; }
  /// How much of the file itself has been read.
  [[nodiscard]] virtual std::size_t stored_bytes() const = 0;
  /// How many times that much may come out of this layer.
  [[nodiscard]] virtual std::size_t most_expansion() const = 0;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  /// Fills `piece`, unless the end comes first, and returns the number of bytes.
  virtual std::size_t fill(std::span<char> piece) = 0;

  std::string name_;
  std::string buffer_;
  std::string_view unread_;
  std::size_t total_ = 0;
};

}  // namespace infimum::formats
