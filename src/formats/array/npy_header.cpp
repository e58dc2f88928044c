// A .npy file starts with a magic string, a version, a length, and a Python dictionary such as
// {'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }.
#include "formats/array/npy_header.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "formats/array/matrix_formats.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

constexpr bool kLittleEndian = std::endian::native == std::endian::little;
constexpr std::size_t kLengthOffset = 8;

/// An element is written with its first code.
constexpr std::array<std::pair<std::string_view, Element>, 14> kTypeCodes{{
    {"f8", Element::float64},
    {"f4", Element::float32},
    {"i1", Element::int8},
    {"i2", Element::int16},
    {"i4", Element::int32},
    {"i8", Element::int64},
    {"u1", Element::uint8},
    {"u2", Element::uint16},
    {"u4", Element::uint32},
    {"u8", Element::uint64},
    {"b1", Element::uint8},
    {"f2", Element::uint16},
    {"c16", Element::float64},
    {"c8", Element::float32},
}};

std::string_view what_type_holds(std::string_view code) {
  if (code.starts_with('c')) return "complex long doubles";
  if (code.starts_with('O')) return "Python objects";
  if (code.find_first_of("SUa") == 0) return "strings";
  if (code.find_first_of("mM") == 0) return "dates or times";
  return code == "f16" || code == "f12" ? "long doubles" : "an unknown type";
}

class HeaderParser {
 public:
  HeaderParser(std::string file, NpyContent content) : file_(std::move(file)), content_(content) {}

  NpyHeader parse(std::string_view start) {
    find_dictionary(start);
    read_type();
    read_order();
    read_shape();
    return header_;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(file_, 0, cause); }
  [[noreturn]] void fail_key(std::string_view key) const {
    fail(fmt::format("the .npy header has no valid '{}'", key));
  }

  void find_dictionary(std::string_view start) {
    const auto byte = [&](std::size_t k) -> std::size_t {
      if (k >= start.size()) fail("the file is truncated inside its .npy header");
      return static_cast<unsigned char>(start[k]);
    };
    const std::size_t version = byte(kNpyMagic.size());
    if (version < 1 || version > 3) fail(fmt::format(".npy version {} is not known", version));
    const std::size_t length_bytes = version == 1 ? 2 : 4;
    std::size_t length = 0;
    for (std::size_t k = 0; k < length_bytes; ++k) length |= byte(kLengthOffset + k) << (8 * k);
    if (length > kMaxNpyHeaderBytes) {
      fail(fmt::format("the .npy header claims {} bytes, and the limit is {}", length,
                       kMaxNpyHeaderBytes));
    }
    header_.data_offset = kLengthOffset + length_bytes + length;
    byte(header_.data_offset - 1);
    dictionary_ = start.substr(kLengthOffset + length_bytes, length);
  }

  /// The rest of the dictionary, from the value of `key`.
  [[nodiscard]] std::string_view value_of(std::string_view key) const {
    const std::size_t at = std::min(dictionary_.find(fmt::format("'{}'", key)),
                                    dictionary_.find(fmt::format("\"{}\"", key)));
    if (at == std::string_view::npos) fail_key(key);
    const std::string_view rest = trim_left(dictionary_.substr(at + key.size() + 2));
    if (!rest.starts_with(':')) fail_key(key);
    return trim_left(rest.substr(1));
  }

  void read_type() {
    const std::string_view value = value_of("descr");
    if (value.starts_with('[')) fail("the array is structured; save a plain array of numbers");
    if (value.find_first_of("'\"") != 0) fail_key("descr");
    const std::string_view type = value.substr(1, value.find(value.front(), 1) - 1);
    const std::string_view code = type.substr(type.find_first_of("<>|=") == 0 ? 1 : 0);
    if (content_ == NpyContent::any && code.find_first_of("US") == 0) {
      header_.is_text = true;
      text_bytes_ = (code[0] == 'U' ? std::size_t{4} : 1) * parse_extent(code.substr(1));
      return;
    }
    const auto* known = std::find_if(kTypeCodes.begin(), kTypeCodes.end(),
                                     [code](const auto& entry) { return entry.first == code; });
    if (known == kTypeCodes.end()) {
      fail(fmt::format("the array holds {} ({}); convert it with astype(float)",
                       what_type_holds(code), quote(type)));
    }
    header_.array.element = known->second;
    header_.array.swapped_bytes = type.starts_with(kLittleEndian ? '>' : '<');
    header_.is_half = code == "f2";
    header_.is_complex = code.starts_with('c');
    header_.is_boolean = code == "b1";
  }

  void read_order() {
    const std::string_view value = value_of("fortran_order");
    if (!value.starts_with("True") && !value.starts_with("False")) fail_key("fortran_order");
    header_.array.layout = value.starts_with("True") ? Layout::by_columns : Layout::by_rows;
  }

  [[nodiscard]] Index parse_extent(std::string_view text) const {
    if (text.ends_with('L')) text.remove_suffix(1);  // Python 2 marked long integers.
    if (text.empty() || !std::all_of(text.begin(), text.end(), is_digit)) fail_key("shape");
    const double extent = parse_number(text);
    if (extent > kMaxCount) {
      fail(fmt::format("the shape claims a dimension of {}, and the limit is {}", quote(text),
                       kMaxCount));
    }
    if (extent == 0 && content_ == NpyContent::numbers)
      fail("the array is empty: its shape has a dimension of 0");
    return static_cast<Index>(extent);
  }

  void read_shape() {
    const std::string_view value = value_of("shape");
    const std::size_t end = value.find(')');
    if (!value.starts_with('(') || end == std::string_view::npos) fail_key("shape");
    std::vector<Index> extents;
    for (std::string_view rest = trim(value.substr(1, end - 1)); !rest.empty();) {
      const std::size_t comma = std::min(rest.find(','), rest.size());
      extents.push_back(parse_extent(trim(rest.substr(0, comma))));
      rest.remove_prefix(std::min(comma + 1, rest.size()));
    }
    while (extents.size() > 2 && extents.back() == 1) extents.pop_back();
    if (extents.size() > 2) {
      fail(fmt::format("the array has {} dimensions, {}; reshape it to one or two", extents.size(),
                       quote(value.substr(0, end + 1))));
    }
    extents.resize(2, 1);
    header_.array.rows = extents[0];
    header_.array.cols = extents[1];
    // At most 16 kMaxCount², which is below 2⁶⁴.
    header_.data_bytes =
        size_of(header_.array.element) * (header_.is_complex ? 2 : 1) * extents[0] * extents[1];
    if (header_.is_text) header_.data_bytes = text_bytes_;
  }

  std::string file_;
  NpyContent content_;
  std::size_t text_bytes_ = 0;
  std::string_view dictionary_;
  NpyHeader header_;
};

}  // namespace

/// A float16 has a sign bit, 5 bits of exponent with a bias of 15, and 10 bits of fraction.
float half_value(unsigned bits) {
  const auto exponent = static_cast<int>(bits >> 10U & 31U);
  const auto fraction = static_cast<float>(bits & 1023U);
  float size = std::ldexp(exponent == 0 ? fraction : fraction + 1024, std::max(exponent, 1) - 25);
  if (exponent == 31) {
    using Float = std::numeric_limits<float>;
    size = fraction == 0 ? Float::infinity() : Float::quiet_NaN();
  }
  return bits >> 15U == 0 ? size : -size;
}

NpyHeader parse_npy_header(std::string_view start, const std::string& file, NpyContent content) {
  return HeaderParser(file, content).parse(start);
}

std::string format_npy_shape(const DenseArray& array, bool as_vector) {
  return as_vector && (array.rows == 1 || array.cols == 1)
             ? fmt::format("{},", array.rows * array.cols)
             : fmt::format("{}, {}", array.rows, array.cols);
}

std::string format_npy_header(const DenseArray& array, bool as_vector) {
  const auto* type = std::find_if(kTypeCodes.begin(), kTypeCodes.end(),
                                  [&](const auto& entry) { return entry.second == array.element; });
  const bool flat = as_vector && (array.rows == 1 || array.cols == 1);
  return format_npy_header(
      fmt::format("{}{}", kLittleEndian != array.swapped_bytes ? '<' : '>', type->first),
      array.layout == Layout::by_columns && !flat, format_npy_shape(array, as_vector));
}

std::string format_npy_header(std::string_view type, bool by_columns, std::string_view shape) {
  std::string dictionary = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}",
                                       type, by_columns ? "True" : "False", shape);
  // Pads the header to 128 bytes, which any shape fits and which aligns the numbers.
  constexpr std::size_t kLength = 128 - kLengthOffset - 2;
  dictionary.resize(kLength - 1, ' ');
  return std::string(kNpyMagic) + std::string{1, 0, kLength, 0} + dictionary + '\n';
}

}  // namespace infimum::formats
