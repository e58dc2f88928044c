#pragma once

#include <string>
#include <string_view>

#include "formats/io/text.hpp"
#include "report/printable.hpp"

namespace infimum::page {

/// Markup. All other strings here are plain text, and become markup only through escaped().
struct Html {
  std::string markup;

  Html& operator+=(const Html& more) {
    markup += more.markup;
    return *this;
  }
};

[[nodiscard]] inline std::string escaped(std::string_view text) {
  std::string markup;
  for (const char letter : printable(formats::to_utf8(text))) {
    const bool is_special = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    markup += is_special ? "&#" + std::to_string(letter) + ";" : std::string(1, letter);
  }
  return markup;
}

}  // namespace infimum::page
