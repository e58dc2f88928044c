#include "formats/array/mat_records.hpp"

#include <fmt/core.h>

namespace infimum::formats {
namespace {

/// Text, and at its end the version and the letters MI, both in the writer's byte order.
constexpr std::size_t kMatHeaderBytes = 128;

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
  const bool is_little = file[kMatHeaderBytes - 2] == 'I';
  for (std::string_view rest = file.substr(kMatHeaderBytes); !rest.empty();) {
    if (rest.size() < kMatTagBytes) source.fail("the MATLAB file is truncated inside a tag");
    const std::size_t tag = unsigned_of(rest.substr(0, 4), is_little);
    const std::size_t size = unsigned_of(rest.substr(4, 4), is_little);
    rest.remove_prefix(kMatTagBytes);
    if (tag != kMatMatrixTag && tag != kMatCompressedTag) source.fail("the MATLAB file is corrupt");
    if (size > rest.size()) {
      source.fail(
          fmt::format("the MATLAB file is truncated: a variable takes {} bytes, and {} follow",
                      size, rest.size()));
    }
    records_.push_back({rest.substr(0, size), tag == kMatCompressedTag, is_little});
    check_record(records_.back(), MatUse::listing, source);
    rest.remove_prefix(size);
  }
}

bool MatRecords::has_count(std::size_t count) const {
  return version_ == MatVersion::level5 ? count == records_.size() : count > 0;
}

std::size_t MatRecords::checked_capacity(std::size_t record) const {
  if (version_ == MatVersion::level4) return file_.size();
  if (version_ == MatVersion::hdf5)
    return kExpansionAllowanceBytes + kMaxDeflateExpansion * file_.size();
  check_record(records_.at(record), MatUse::reading, source_);
  return kMaxCount;
}

}  // namespace infimum::formats
