// What a network costs as its file has it, before its kernels are written out for each position.
#pragma once

#include "formats/onnx/op_context.hpp"

namespace infimum::formats::onnx {

/// The weights in a stored constant. Tensors of int64 are shapes and indices, and have none.
[[nodiscard]] std::int64_t parameters_in(const Value& constant);
/// The weights in a node's attributes.
[[nodiscard]] std::int64_t parameters_in(const Node& node);

/// A node's multiply-adds, additions and comparisons for one sample. Moving elements and applying a
/// function to each count as none, as they do for an implicit model.
[[nodiscard]] std::int64_t operations_of(const OpContext& op, const Value& result);

}  // namespace infimum::formats::onnx
