#include "formats/io/scanned_text.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <limits>

#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr std::size_t kMaskBytes = 64;
constexpr std::uint64_t kEveryByte = 0x0101010101010101;
constexpr std::uint64_t kHighBits = 0x80 * kEveryByte;

/// Bit k is set if byte k of some ASCII text is at least `least`.
std::uint64_t mask_from(const char* text, std::uint64_t least) {
  constexpr std::uint64_t kGatherHighBits = 0x0002040810204081;
  std::uint64_t mask = 0;
  for (std::size_t k = 0; k < kMaskBytes; k += sizeof mask) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, text + k, sizeof bytes);
    mask |= (((bytes + (0x80 - least) * kEveryByte) & kHighBits) * kGatherHighBits >> 56U) << k;
  }
  return mask;
}

Word word_of(const char* first, const char* end) {
  Word word{first, static_cast<std::uint32_t>(end - first), 0,
            std::numeric_limits<double>::quiet_NaN()};
  const char* digits = first + (*first == '+' || *first == '-' ? 1 : 0);
  if (digits < end && (is_digit(*digits) || *digits == '.')) {
    double size = word.number;
    if (fast_float::from_chars(digits, end, size).ptr == end) {
      word.number = *first == '-' ? -size : size;
      return word;
    }
  }
  word.hash = hash_of(word.text());
  return word;
}

}  // namespace

std::uint32_t hash_of(std::string_view name) {
  if (name.ends_with(':')) name.remove_suffix(1);
  return std::max(static_cast<std::uint32_t>(std::hash<std::string_view>{}(name)), 1U);
}

void ScannedText::scan() {
  lines.clear();
  words.clear();
  if (!is_ascii(text)) return;
  const std::size_t size = text.size();
  // Nothing may be allocated, and so nothing thrown, while the text is padded.
  words.reserve(size / 2 + 1);
  lines.reserve(size);
  text.append(kMaskBytes, ' ');
  const char* word = nullptr;
  std::uint64_t carry = 0;
  bool is_plain = true;
  for (std::size_t base = 0; base < size; base += kMaskBytes) {
    const char* bytes = text.data() + base;
    const std::uint64_t in_word = mask_from(bytes, ' ' + 1);
    const std::uint64_t after_word = in_word << 1U | std::exchange(carry, in_word >> 63U);
    const std::uint64_t controls = ~mask_from(bytes, ' ');
    for (std::uint64_t events = (in_word ^ after_word) | controls; events != 0;
         events &= events - 1) {
      const int k = std::countr_zero(events);
      if ((in_word >> k & 1U) != 0) {
        word = bytes + k;
        continue;
      }
      if ((after_word >> k & 1U) != 0) words.push_back(word_of(word, bytes + k));
      if (bytes[k] == '\n') {
        lines.push_back(
            {static_cast<std::uint32_t>(base + k), static_cast<std::uint32_t>(words.size())});
      } else if (bytes[k] != ' ' && bytes[k] != '\t') {
        is_plain = is_plain && bytes[k] == '\r' && (bytes[k + 1] == '\n' || base + k + 1 == size);
      }
    }
  }
  text.resize(size);
  if (!is_plain) lines.clear();
}

}  // namespace infimum::formats
