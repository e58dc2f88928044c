#include "formats/input_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <cerrno>
#include <new>
#include <system_error>
#include <utility>

#include "formats/limits.hpp"
#include "formats/text.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

/// Every piece but the last is full, so no UTF-16 unit straddles two.
constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;
constexpr std::string_view kGzipMagic = "\x1F\x8B";

void end_inflate(z_stream* stream) {
  inflateEnd(stream);
  delete stream;
}

}  // namespace

InputFile::InputFile(const std::filesystem::path& path)
    : name_(path.string()),
      file_(std::fopen(path.c_str(), "rbe"), std::fclose),
      gzip_(nullptr, end_inflate) {
  if (!file_) fail("cannot open: " + std::generic_category().message(errno));
  raw_.resize(kPieceBytes);
  fill_raw();
  if (unread_.starts_with(kGzipMagic)) {
    constexpr int kGzipWindow = MAX_WBITS + 16;
    gzip_.reset(new z_stream{});
    if (inflateInit2(gzip_.get(), kGzipWindow) != Z_OK) throw std::bad_alloc();
    inflated_.resize(kPieceBytes);
  }
}

void InputFile::fail(const std::string& cause) const {
  throw InputError(name_, 0, cause);
}

void InputFile::refuse_archive(std::string_view start) const {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kMagic{
      {{"PK\x03\x04", "zip"},
       {"BZh", "bzip2"},
       {"\xFD\x37zXZ", "xz"},
       {"\x28\xB5\x2F\xFD", "zstd"},
       {"7z\xBC\xAF", "7z"},
       {kGzipMagic, "twice gzipped"}}};
  const auto refuse = [this](std::string_view kind) {
    fail(fmt::format("this is {} data; unpack it first (plain text and gzip are read)", kind));
  };
  for (const auto& [magic, kind] : kMagic) {
    if (start.starts_with(magic)) refuse(kind);
  }
  constexpr std::size_t kTarMagicOffset = 257;
  if (start.size() > kTarMagicOffset && start[kTarMagicOffset - 1] == '\0' &&
      start.substr(kTarMagicOffset).starts_with("ustar")) {
    refuse("tar");
  }
}

bool InputFile::fill_raw() {
  if (!unread_.empty()) return true;
  const std::size_t size = std::fread(raw_.data(), 1, raw_.size(), file_.get());
  if (std::ferror(file_.get()) != 0) fail("cannot read: " + std::generic_category().message(errno));
  unread_ = {raw_.data(), size};
  raw_total_ += size;
  return size > 0;
}

std::string_view InputFile::inflate_piece() {
  z_stream& stream = *gzip_;
  stream.next_out = reinterpret_cast<Bytef*>(inflated_.data());
  stream.avail_out = kPieceBytes;
  while (stream.avail_out > 0) {
    if (!fill_raw()) {
      if (inside_member_) fail("the gzip data is truncated");
      break;
    }
    if (!inside_member_ && unread_.front() == '\0') {  // Padding after a member.
      unread_.remove_prefix(1);
      continue;
    }
    stream.next_in = reinterpret_cast<const Bytef*>(unread_.data());
    stream.avail_in = static_cast<uInt>(unread_.size());
    const int result = inflate(&stream, Z_NO_FLUSH);
    if (result != Z_OK && result != Z_STREAM_END) {
      fail(fmt::format("the gzip data is corrupt ({})", stream.msg ? stream.msg : zError(result)));
    }
    unread_.remove_prefix(unread_.size() - stream.avail_in);
    inside_member_ = result == Z_OK;
    if (!inside_member_) inflateReset(&stream);
  }
  const std::size_t size = kPieceBytes - stream.avail_out;
  inflated_total_ += size;
  if (inflated_total_ > kGzipAllowanceBytes && inflated_total_ / kMaxGzipRatio > raw_total_) {
    fail(fmt::format("the gzip data expands more than {} times; unpack it first if that is meant",
                     kMaxGzipRatio));
  }
  return {inflated_.data(), size};
}

std::string_view InputFile::read_bytes() {
  if (gzip_) return inflate_piece();
  fill_raw();
  return std::exchange(unread_, {});
}

void InputFile::detect_encoding(std::string_view& start) {
  refuse_archive(start);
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
  if (bytes.size() % 2 != 0) fail("the UTF-16 text ends in the middle of a character");
  const std::size_t high = encoding_ == Encoding::utf16_big ? 0 : 1;
  decoded_.clear();
  for (std::size_t k = 0; k < bytes.size(); k += 2) {
    const char32_t unit = static_cast<unsigned char>(bytes[k + high]) * 256U +
                          static_cast<unsigned char>(bytes[k + 1 - high]);
    const bool is_low = (unit & 0xFC00U) == 0xDC00;
    if (is_low != (high_surrogate_ != 0)) fail("the UTF-16 text has an unpaired surrogate");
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

std::string_view InputFile::peek() {
  if (peeked_.empty()) peeked_ = read_bytes();
  return peeked_;
}

int InputFile::plain_descriptor() const {
  struct stat status {};
  const int descriptor = ::fileno(file_.get());
  return !gzip_ && ::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? descriptor : -1;
}

std::string_view InputFile::read() {
  std::string_view bytes = peeked_.empty() ? read_bytes() : std::exchange(peeked_, {});
  if (encoding_ == Encoding::unknown) detect_encoding(bytes);
  return encoding_ == Encoding::bytes ? bytes : decode_utf16(bytes);
}

std::string InputFile::read_all(std::size_t most) {
  encoding_ = Encoding::bytes;
  std::string bytes;
  for (std::string_view piece = read(); !piece.empty(); piece = read()) {
    if (piece.size() > most - bytes.size())
      fail("the file is too large: the limit is " + std::to_string(most) + " bytes");
    bytes += piece;
  }
  return bytes;
}

void InputFile::verify_rest() {
  while (gzip_ && !inflate_piece().empty()) {
  }
}

}  // namespace infimum::formats
