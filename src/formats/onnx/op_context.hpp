#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "formats/onnx/linear_graph.hpp"

namespace infimum::formats::onnx {

/// A node with its operands, as an operator sees it. Whatever is amiss throws UnsupportedModel.
struct OpContext {
  const Node& node;
  std::vector<std::optional<Value>> operands;
  LinearGraph& linear_graph;
  std::int64_t opset;
  std::int64_t batch;  ///< The batch size that the file was exported with; we take 1 in its place.

  [[nodiscard]] bool has(std::size_t position) const {
    return position < operands.size() && operands[position];
  }
  [[nodiscard]] const Value& operand(std::size_t position) const;
  /// An operand that must not depend on the input.
  [[nodiscard]] const Value& constant(std::size_t position) const;

  [[nodiscard]] double number(std::string_view name, double preset) const;
  /// As the file has them, so they may be NaN or infinite.
  [[nodiscard]] std::vector<double> numbers(std::string_view name,
                                            std::vector<double> preset) const;
  [[nodiscard]] std::int64_t integer(std::string_view name, std::int64_t preset) const;
  [[nodiscard]] std::string text(std::string_view name, std::string_view preset) const;
  [[nodiscard]] Shape integers(std::string_view name, Shape preset = {}) const;
  /// A list that older versions give as an attribute, and newer ones as an operand.
  [[nodiscard]] Shape integers(std::string_view name, std::size_t position,
                               Shape preset = {}) const;
};

/// Two constants joined by one of + - * /, in the arithmetic of their type.
[[nodiscard]] Value fold_arithmetic(const OpContext& op, char sign);

using Operator = Value (*)(const OpContext& op);
using Operators = std::map<std::string_view, Operator>;

[[nodiscard]] Operators arithmetic_operators();
[[nodiscard]] Operators activation_operators();
[[nodiscard]] Operators constant_operators();
[[nodiscard]] Operators reduce_operators();
[[nodiscard]] Operators window_operators();
[[nodiscard]] Operators layout_operators();

}  // namespace infimum::formats::onnx
