#include "formats/io/input_file.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "base/memory.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

/// Undoes each layer of compression, or without `zip_advice` those around the first zip.
std::unique_ptr<ByteSource> open_unpacked(const std::filesystem::path& path,
                                          std::optional<std::string_view> zip_advice) {
  std::unique_ptr<ByteSource> bytes = ByteSource::open(path);
  for (int layers = 0;; ++layers) {
    if (const std::string_view packing = unsupported_packing(bytes->peek()); !packing.empty()) {
      bytes->fail(fmt::format(
          "this is {} data; unpack it first (gzip, bzip2, xz, zstd and zip are read)", packing));
    }
    const Compression compression = compression_of_content(bytes->peek());
    if (compression == Compression::none || (compression == Compression::zip && !zip_advice)) {
      return bytes;
    }
    if (layers == kMaxLayers) {
      bytes->fail(fmt::format("the file is compressed over {} times; unpack it first", layers));
    }
    bytes = ByteSource::unpack(std::move(bytes), compression, zip_advice.value_or(""));
  }
}

}  // namespace

InputFile::InputFile(const std::filesystem::path& path, std::string_view zip_advice)
    : bytes_(open_unpacked(path, zip_advice)) {}

void InputFile::detect_encoding(std::string_view& start) {
  const auto skip = [&start](std::string_view mark) {
    const bool found = start.starts_with(mark);
    if (found) start.remove_prefix(mark.size());
    return found;
  };
  // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII.
  const bool half_zero = start.size() >= 2 && (start[0] == '\0') != (start[1] == '\0');
  if (skip("\xFF\xFE") || (half_zero && start[1] == '\0')) {
    encoding_ = Encoding::utf16_little;
  } else if (skip("\xFE\xFF") || half_zero) {
    encoding_ = Encoding::utf16_big;
  } else {
    skip("\xEF\xBB\xBF");
    encoding_ = Encoding::bytes;
  }
}

std::string_view InputFile::decode_utf16(std::string_view bytes) {
  if (bytes.size() % 2 != 0) bytes_->fail("the UTF-16 text ends in the middle of a character");
  const std::size_t high = encoding_ == Encoding::utf16_big ? 0 : 1;
  decoded_.clear();
  for (std::size_t k = 0; k < bytes.size(); k += 2) {
    const char32_t unit = static_cast<unsigned char>(bytes[k + high]) * 256U +
                          static_cast<unsigned char>(bytes[k + 1 - high]);
    const bool is_low = (unit & 0xFC00U) == 0xDC00;
    if (is_low != (high_surrogate_ != 0)) bytes_->fail("the UTF-16 text has an unpaired surrogate");
    if (is_low) {
      const char32_t upper_bits = std::exchange(high_surrogate_, 0) & 0x3FFU;
      append_utf8(decoded_, 0x10000 + (upper_bits << 10U | (unit & 0x3FFU)));
    } else if ((unit & 0xFC00U) == 0xD800) {
      high_surrogate_ = unit;
    } else {
      append_utf8(decoded_, unit);
    }
  }
  return decoded_;
}

std::string_view InputFile::read() {
  std::string_view bytes = bytes_->read();
  if (encoding_ == Encoding::unknown) detect_encoding(bytes);
  return encoding_ == Encoding::bytes ? bytes : decode_utf16(bytes);
}

void InputFile::verify_rest() {
  const bool is_compressed = bytes_->most_expansion() > 1;
  while (is_compressed && !bytes_->read().empty()) {
  }
}

std::string read_zip_archive(const std::filesystem::path& path) {
  return open_unpacked(path, std::nullopt)->read_all(available_memory() / 2);
}

}  // namespace infimum::formats
