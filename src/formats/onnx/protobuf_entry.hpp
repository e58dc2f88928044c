#pragma once

namespace infimum::formats::onnx {

/// The address of one of the entries that graph.hpp declares. Throws InputError in a build without
/// the module.
[[nodiscard]] void* protobuf_entry(const char* symbol);

}  // namespace infimum::formats::onnx
