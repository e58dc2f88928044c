#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "formats/io/text.hpp"

namespace infimum::formats {

/// Appends UTF-8 text as a string of JSON.
inline void append_json_string(std::string& json, std::string_view text) {
  unsigned char any = 0;  // Without an early exit, this loop runs on vector units.
  for (const char c : text)
    any |= static_cast<unsigned char>(c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ');
  json += '"';
  if (any == 0) {
    json += text;
  } else {
    for (const char c : text) {
      if (c == '"' || c == '\\') json += '\\';
      json += is_blank(c) && c != ' ' ? fmt::format("\\u{:04x}", int{c}) : std::string(1, c);
    }
  }
  json += '"';
}

/// Of any bytes, such as a path's.
[[nodiscard]] inline std::string json_string(std::string_view text) {
  std::string json;
  append_json_string(json, to_utf8(text));
  return json;
}

/// A list of strings on one line.
template <class Texts>
[[nodiscard]] std::string json_list(const Texts& texts) {
  std::string json = "[";
  for (const std::string_view text : texts) {
    if (json.size() > 1) json += ',';
    append_json_string(json, text);
  }
  return json + "]";
}

}  // namespace infimum::formats
