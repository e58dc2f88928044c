#include "formats/array/mat_records.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <memory>
#include <new>

#include "base/memory.hpp"

namespace infimum::formats {
namespace {

/// Text, and at its end the version and the letters MI, both in the writer's byte order.
constexpr std::size_t kMatHeaderBytes = 128;
constexpr std::size_t kTagBytes = 8;
constexpr std::size_t kMatrixTag = 14;
constexpr std::size_t kCompressedTag = 15;

std::size_t unsigned_of(std::string_view bytes, bool is_little) {
  std::size_t value = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    value = value << 8U | static_cast<unsigned char>(bytes[is_little ? bytes.size() - 1 - k : k]);
  }
  return value;
}

bool is_little_endian(std::string_view file) {
  return file[kMatHeaderBytes - 2] == 'I';
}

std::size_t inflated_size(std::string_view packed, const ArraySource& source) {
  z_stream stream{};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(packed.size());
  std::vector<Bytef> piece(kMebibyte / 16);
  int state = Z_OK;
  while (state == Z_OK) {
    source.monitor.poll();
    stream.next_out = piece.data();
    stream.avail_out = static_cast<uInt>(piece.size());
    state = inflate(&stream, Z_NO_FLUSH);
  }
  if (state != Z_STREAM_END) source.fail("the compressed data of the MATLAB file is corrupt");
  return stream.total_out;
}

}  // namespace

MatVersion mat_version(std::string_view start) {
  if (start.size() >= kMatHeaderBytes) {
    const std::string_view mark = start.substr(kMatHeaderBytes - 2, 2);
    const std::size_t version = unsigned_of(start.substr(kMatHeaderBytes - 4, 2), mark == "IM");
    if ((mark == "IM" || mark == "MI") && (version == 0x100 || version == 0x200)) {
      return version == 0x100 ? MatVersion::level5 : MatVersion::hdf5;
    }
  }
  // Level 4 starts with five 32-bit numbers. The first is a type code, and the fourth a flag.
  constexpr std::size_t kLevel4Bytes = 20;
  constexpr std::size_t kLastTypeCode = 1052;
  for (const bool is_little : {true, false}) {
    if (start.size() >= kLevel4Bytes &&
        unsigned_of(start.substr(0, 4), is_little) <= kLastTypeCode &&
        unsigned_of(start.substr(12, 4), is_little) <= 1) {
      return MatVersion::level4;
    }
  }
  return MatVersion::none;
}

MatRecords::MatRecords(std::string_view file, const ArraySource& source)
    : file_(file), source_(source), version_(mat_version(file)) {
  if (version_ != MatVersion::level5) return;
  const bool is_little = is_little_endian(file);
  for (std::string_view rest = file.substr(kMatHeaderBytes); !rest.empty();) {
    if (rest.size() < kTagBytes) source.fail("the MATLAB file is truncated inside a tag");
    const std::size_t tag = unsigned_of(rest.substr(0, 4), is_little);
    const std::size_t size = unsigned_of(rest.substr(4, 4), is_little);
    rest.remove_prefix(kTagBytes);
    if (tag != kMatrixTag && tag != kCompressedTag) source.fail("the MATLAB file is corrupt");
    if (size > rest.size()) {
      source.fail(
          fmt::format("the MATLAB file is truncated: a variable takes {} bytes, and {} follow",
                      size, rest.size()));
    }
    records_.push_back({rest.substr(0, size), tag == kCompressedTag});
    rest.remove_prefix(size);
  }
}

bool MatRecords::has_count(std::size_t count) const {
  return version_ != MatVersion::level5 || count == records_.size();
}

std::size_t MatRecords::checked_size(std::size_t record) const {
  if (version_ == MatVersion::level4) return file_.size();
  if (version_ == MatVersion::hdf5)
    return kExpansionAllowanceBytes + kMaxDeflateExpansion * file_.size();
  const Record& own = records_.at(record);
  return own.is_compressed ? inflated_size(own.bytes, source_) : own.bytes.size();
}

}  // namespace infimum::formats
