#include "formats/io/scanned_text.hpp"

#include <fast_float/fast_float.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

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

template <class Unsigned>
std::uint64_t load(const char* text) {
  Unsigned bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  return bytes;
}

/// For 2 to 8 bytes, which most names have. Two loads that may overlap cover them.
std::uint32_t short_hash(std::string_view name) {
  const char* end = name.data() + name.size();
  std::uint64_t word = name.size() >= 4
                           ? load<std::uint32_t>(name.data()) << 32U | load<std::uint32_t>(end - 4)
                           : load<std::uint16_t>(name.data()) << 32U | load<std::uint16_t>(end - 2);
  word = (word + name.size()) * 0x9e3779b97f4a7c15;
  return static_cast<std::uint32_t>((word ^ word >> 32U) * 0xbf58476d1ce4e5b9 >> 32U);
}

/// Bit k is set if byte k of some ASCII text is at least `least`.
std::uint64_t mask_from(const char* text, std::uint8_t least) {
  std::uint64_t mask = 0;
#ifdef __SSE2__
  for (std::size_t k = 0; k < kMaskBytes; k += sizeof(__m128i)) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text + k));
    const __m128i is_above = _mm_cmpgt_epi8(bytes, _mm_set1_epi8(static_cast<char>(least - 1)));
    mask |= static_cast<std::uint64_t>(_mm_movemask_epi8(is_above)) << k;
  }
#else
  constexpr std::uint64_t kEveryByte = 0x0101010101010101;
  constexpr std::uint64_t kHighBits = 0x80 * kEveryByte;
  constexpr std::uint64_t kGatherHighBits = 0x0002040810204081;
  for (std::size_t k = 0; k < kMaskBytes; k += sizeof mask) {
    const auto bytes = load<std::uint64_t>(text + k);
    mask |= (((bytes + (0x80U - least) * kEveryByte) & kHighBits) * kGatherHighBits >> 56U) << k;
  }
#endif
  return mask;
}

[[gnu::always_inline]] inline Word word_of(const char* first, const char* end) {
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
  if (name.size() >= 2 && name.size() <= 8) return std::max(short_hash(name), 1U);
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
