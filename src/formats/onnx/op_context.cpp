#include "formats/onnx/op_context.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace infimum::formats::onnx {
namespace {

/// Beyond any extent, so it serves for "to the end", and small enough to multiply by one.
constexpr double kLargestInteger = 0x1p31;

std::int64_t to_integer(double number) {
  if (std::isnan(number)) throw UnsupportedModel("a whole number is NaN");
  return static_cast<std::int64_t>(std::clamp(number, -kLargestInteger, kLargestInteger));
}

Shape to_integers(const std::vector<double>& numbers) {
  Shape integers(numbers.size());
  std::ranges::transform(numbers, integers.begin(), to_integer);
  return integers;
}

}  // namespace

const Value& OpContext::operand(std::size_t position) const {
  if (!has(position)) throw UnsupportedModel(fmt::format("it lacks input {}", position + 1));
  return *operands[position];
}

const Value& OpContext::constant(std::size_t position) const {
  if (operand(position).step < 0) return operand(position);
  throw UnsupportedModel(
      fmt::format("it is supported only with a constant as input {}", position + 1));
}

double OpContext::number(std::string_view name, double preset) const {
  const std::vector<double> given = numbers(name, {preset});
  if (given.size() != 1 || !std::isfinite(given[0])) {
    throw UnsupportedModel(fmt::format("its {} is not a number", name));
  }
  return given[0];
}

std::vector<double> OpContext::numbers(std::string_view name, std::vector<double> preset) const {
  const auto found = node.attributes.find(name);
  if (found == node.attributes.end()) return preset;
  return found->second.numbers;
}

std::int64_t OpContext::integer(std::string_view name, std::int64_t preset) const {
  return to_integer(number(name, static_cast<double>(preset)));
}

std::string OpContext::text(std::string_view name, std::string_view preset) const {
  const auto found = node.attributes.find(name);
  return found == node.attributes.end() ? std::string(preset) : found->second.text;
}

Shape OpContext::integers(std::string_view name, Shape preset) const {
  const auto found = node.attributes.find(name);
  if (found == node.attributes.end()) return preset;
  return to_integers(found->second.numbers);
}

Shape OpContext::integers(std::string_view name, std::size_t position, Shape preset) const {
  return has(position) ? to_integers(*constant(position).constant)
                       : integers(name, std::move(preset));
}

}  // namespace infimum::formats::onnx
