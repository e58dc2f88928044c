#pragma once

#include <filesystem>
#include <vector>

#include "formats/onnx/shapes.hpp"

namespace infimum::formats::onnx {

/// The elements of a tensor, which must be finite. An external file must lie within `folder`, even
/// after following links.
[[nodiscard]] std::vector<double> elements_of(const StoredTensor& tensor,
                                              const std::filesystem::path& folder);

}  // namespace infimum::formats::onnx
