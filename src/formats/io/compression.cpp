#include "formats/io/compression.hpp"

#include <array>
#include <utility>

#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

/// Text may begin with "BZh" too, so the mark of the first block, or of the end, must follow.
bool starts_bzip2(std::string_view start) {
  if (start.size() < 4 || !start.starts_with("BZh") || !is_digit(start[3])) return false;
  const std::string_view mark = start.substr(4, 6);
  return std::string_view("1AY&SY").starts_with(mark) || mark == "\x17\x72\x45\x38\x50\x90";
}

/// pzstd begins with a skippable frame.
bool starts_zstd(std::string_view start) {
  return start.starts_with("\x28\xB5\x2F\xFD") ||
         (start.size() >= 4 && (start[0] & 0xF0) == 0x50 && start.substr(1, 3) == "\x2A\x4D\x18");
}

}  // namespace

std::string_view name_of(Compression compression) {
  constexpr std::array<std::string_view, 6> kNames{"plain", "gzip", "bzip2", "xz", "zstd", "zip"};
  return kNames.at(static_cast<std::size_t>(compression));
}

Compression compression_of_content(std::string_view start) {
  if (start.starts_with("\x1F\x8B")) return Compression::gzip;
  if (starts_bzip2(start)) return Compression::bzip2;
  if (start.starts_with("\xFD\x37zXZ")) return Compression::xz;
  if (starts_zstd(start)) return Compression::zstd;
  const bool is_zip = start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06");
  return is_zip ? Compression::zip : Compression::none;
}

Compression compression_of_name(const std::filesystem::path& path) {
  const std::string extension = path.extension().string();
  if (is_keyword(extension, ".gz")) return Compression::gzip;
  if (is_keyword(extension, ".bz2")) return Compression::bzip2;
  if (is_keyword(extension, ".xz")) return Compression::xz;
  if (is_any_keyword(extension, {".zst", ".zstd"})) return Compression::zstd;
  return is_keyword(extension, ".zip") ? Compression::zip : Compression::none;
}

std::string_view unsupported_packing(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kMagic{
      {{"7z\xBC\xAF", "7z"},
       {"Rar!\x1A\x07", "rar"},
       {"\x04\x22\x4D\x18", "lz4"},
       {"LZIP\x01", "lzip"},
       {std::string_view("\x5D\0\0", 3), "lzma"},
       {"\x1F\x9D", "compress (.Z)"}}};
  for (const auto& [magic, name] : kMagic) {
    if (start.starts_with(magic)) return name;
  }
  constexpr std::size_t kTarMagicOffset = 257;
  const bool is_tar = start.size() > kTarMagicOffset && start[kTarMagicOffset - 1] == '\0' &&
                      start.substr(kTarMagicOffset).starts_with("ustar");
  return is_tar ? "tar" : "";
}

std::string format_extension(const std::filesystem::path& path) {
  const bool is_compressed = compression_of_name(path) != Compression::none;
  std::string extension = (is_compressed ? path.stem() : path).extension().string();
  std::ranges::transform(extension, extension.begin(), to_lower);
  return extension;
}

}  // namespace infimum::formats
