// The kinds of compressed file, as told by content or by name.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace infimum::formats {

enum class Compression { none, gzip, bzip2, xz, zstd, zip };

[[nodiscard]] std::string_view name_of(Compression compression);
/// From the first bytes of a file.
[[nodiscard]] Compression compression_of_content(std::string_view start);
[[nodiscard]] Compression compression_of_name(const std::filesystem::path& path);
/// The name of a packed format that is not read, if `start` begins one; else empty.
[[nodiscard]] std::string_view unsupported_packing(std::string_view start);

/// The extension in lower case, or the one before it if it names a compression.
[[nodiscard]] std::string format_extension(const std::filesystem::path& path);

}  // namespace infimum::formats
