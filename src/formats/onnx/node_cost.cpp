#include "formats/onnx/node_cost.hpp"

namespace infimum::formats::onnx {

std::int64_t parameters_in(const Value& constant) {
  return constant.type == DataType::int64 ? 0 : constant.size();
}

std::int64_t parameters_in(const Node& node) {
  if (node.type != "ai.onnx.ml.Scaler") return 0;
  std::int64_t count = 0;
  for (const auto& [name, attribute] : node.attributes) count += std::ssize(attribute.numbers);
  return count;
}

std::int64_t operations_of(const OpContext& op, const Value& result) {
  static const Operators kArithmetic = arithmetic_operators();
  static const Operators kReducing = reduce_operators();
  static const Operators kSliding = window_operators();
  if (result.step < 0) return 0;
  const std::string& type = op.node.type;
  const Value& x = op.operand(0);
  const std::int64_t bias = op.has(2) ? 1 : 0;
  if (type == "Conv") return result.size() * (op.operand(1).size() / result.shape[1] + bias);
  if (type == "Gemm") return result.size() * (x.shape[op.integer("transA", 0) != 0 ? 0 : 1] + bias);
  if (type == "MatMul") return result.size() * x.shape.back();
  if (type == "Sum" || type == "Max" || type == "Min")
    return result.size() * (std::ssize(op.operands) - 1);
  if (kSliding.contains(type)) return result.size() * count_of(op.integers("kernel_shape"));
  if (kReducing.contains(type)) return x.size();
  return kArithmetic.contains(type) ? result.size() : 0;
}

}  // namespace infimum::formats::onnx
