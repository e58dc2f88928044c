#pragma once

namespace infimum {

/// Such as "0.1.0".
[[nodiscard]] const char* version();

}  // namespace infimum
