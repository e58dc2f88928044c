#pragma once

#include <filesystem>

#include "formats/onnx/value.hpp"

namespace infimum::formats::onnx {

/// A constant, whose elements must be finite. An external file must lie within `folder`, even
/// after following links.
[[nodiscard]] Value value_of(const StoredTensor& tensor, const std::filesystem::path& folder);

}  // namespace infimum::formats::onnx
