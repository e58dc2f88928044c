#pragma once

#include <filesystem>

#include "formats/onnx/value.hpp"

namespace infimum::formats::onnx {

/// A constant, whose elements must be finite; but in a bound, an infinity becomes the largest
/// float. An external file must lie within `folder`, even after following links.
[[nodiscard]] Value value_of(const StoredTensor& tensor, const std::filesystem::path& folder,
                             bool is_bound);

}  // namespace infimum::formats::onnx
