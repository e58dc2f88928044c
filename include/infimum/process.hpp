// The library as a guest in another program's process.
#pragma once

#include <string_view>
#include <vector>

namespace infimum {

/// What solves have had to work around in this process so far, such as another build of BLAS than
/// the one we rely on. Answers stay right, but come more slowly. The texts last for ever.
[[nodiscard]] std::vector<std::string_view> process_warnings();

}  // namespace infimum
