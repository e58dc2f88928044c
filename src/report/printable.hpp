#pragma once

#include <string>
#include <string_view>

namespace infimum {

/// `text` made safe for a terminal: control characters and bytes that are not UTF-8 become \xNN.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace infimum
