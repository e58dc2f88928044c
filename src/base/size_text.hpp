#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace infimum {

/// Bytes, from text such as 4096, 128M, 2gb or 1.5GiB. Every unit is a power of 1024.
[[nodiscard]] std::optional<std::int64_t> parse_size(std::string_view text);

}  // namespace infimum
