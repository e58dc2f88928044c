#include "base/size_text.hpp"

#include <cctype>
#include <charconv>
#include <cmath>
#include <string>

namespace infimum {

std::optional<std::int64_t> parse_size(std::string_view text) {
  constexpr std::string_view kPrefixes = "KMGT";
  constexpr double kTooLarge = 0x1p63;
  double size = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, size);
  std::string unit(stop, end);
  for (char& letter : unit) {
    letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  }
  if (const std::size_t power = kPrefixes.find(unit[0]); power != std::string_view::npos) {
    size = std::ldexp(size, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit[1] == 'I' ? 2 : 1);
  }
  if (error != std::errc{} || !(unit.empty() || unit == "B") || !(size >= 1 && size < kTooLarge))
    return std::nullopt;
  return static_cast<std::int64_t>(size);
}

}  // namespace infimum
