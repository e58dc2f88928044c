// zlib, libbz2, liblzma and libzstd behind one streaming interface.
#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <string_view>

#include "formats/io/compression.hpp"

namespace infimum::formats {

/// what() goes on from "the gzip data ", as in "is corrupt".
class CodecError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Packs or unpacks one member: a gzip member, a bzip2 or xz stream, or a zstd frame.
class Codec {
 public:
  enum class Direction { pack, unpack };

  /// For any compression but `none` and `zip`.
  [[nodiscard]] static std::unique_ptr<Codec> make(Compression compression, Direction direction);

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  /// Moves `in` past what is used and `out` past what is filled; each is under 4 GiB. In packing,
  /// an empty `in` asks for the end. True once the member has ended. Throws CodecError.
  virtual bool step(std::string_view& in, std::span<char>& out) = 0;
};

}  // namespace infimum::formats
