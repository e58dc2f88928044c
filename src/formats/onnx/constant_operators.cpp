// Arithmetic and casts on constants, each in the tensor's own type.
#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/onnx/op_context.hpp"

namespace infimum::formats::onnx {
namespace {

/// Stand beside + - * / for the remainders with the sign of the dividend, and of the divisor.
constexpr char kTruncatedMod = '%';
constexpr char kFlooredMod = 'm';

template <class Number>
Number with_sign_of_divisor(Number remainder, Number divisor) {
  return remainder != 0 && (remainder < 0) != (divisor < 0) ? remainder + divisor : remainder;
}

/// Division truncates, and overflow wraps around.
std::int64_t apply_sign(char sign, std::int64_t a, std::int64_t b) {
  if (sign == '+') return wrapping_sum(a, b);
  if (sign == '-') return wrapping_sum(a, wrapping_product(-1, b));
  if (sign == '*') return wrapping_product(a, b);
  if (b == 0) throw UnsupportedModel("it divides by zero");
  if (b == -1) return sign == '/' ? wrapping_product(-1, a) : 0;  // The least int64 would trap.
  if (sign == '/') return a / b;
  return sign == kTruncatedMod ? a % b : with_sign_of_divisor(a % b, b);
}

/// A double has over twice the digits of each narrower type, so rounding this again is exact.
double apply_sign(char sign, double a, double b) {
  if (sign == '+') return a + b;
  if (sign == '-') return a - b;
  if (sign == '*') return a * b;
  if (b == 0) throw UnsupportedModel("it divides by zero");
  if (sign == '/') return a / b;
  return sign == kTruncatedMod ? std::fmod(a, b) : with_sign_of_divisor(std::fmod(a, b), b);
}

template <class Number>
std::vector<Number> apply_to_all(char sign, const std::vector<Number>& first,
                                 const std::vector<Number>& second,
                                 const std::pair<Strides, Strides>& places) {
  std::vector<Number> elements(count_of(places.first.shape));
  for (std::int64_t k = 0; k < std::ssize(elements); ++k)
    elements[k] = apply_sign(sign, first[places.first(k)], second[places.second(k)]);
  return elements;
}

void reserve_constant(const OpContext& op, const Shape& shape) {
  op.linear_graph.reserve(2.0 * sizeof(double) * static_cast<double>(count_of(shape)));
}

Value mod(const OpContext& op) {
  return fold_arithmetic(op, op.integer("fmod", 0) != 0 ? kTruncatedMod : kFlooredMod);
}

/// ONNX leaves a real outside the range of the integers undefined.
Value truncated(const Value& x, DataType type) {
  std::vector<std::int64_t> elements;
  for (const double real : *x.constant) {
    if (type != DataType::boolean && !(real >= -0x1p63 && real < 0x1p63)) break;
    elements.push_back(
        static_cast<std::int64_t>(type == DataType::boolean ? (real != 0 ? 1 : 0) : real));
  }
  Value result = Value::of_integers(x.shape, elements, type);
  if (std::ssize(elements) == x.size() && *result.integers == elements) return result;
  throw UnsupportedModel("a number is out of the range of the type that it is cast to");
}

Value cast(const OpContext& op) {
  const auto type = static_cast<DataType>(op.integer("to", 0));
  Value x = op.operand(0);
  storage_of(type);
  if (x.step >= 0) {
    if (type != x.type && type != DataType::float32 && type != DataType::float64)
      throw UnsupportedModel("what depends on the input can be cast only to float and double");
    x.type = type;
    return x;
  }
  reserve_constant(op, x.shape);
  if (is_integer(type))
    return x.integers ? Value::of_integers(x.shape, *x.integers, type) : truncated(x, type);
  std::vector<double> reals = *x.constant;
  if (x.integers && type == DataType::float32) {  // By way of a double it would be rounded twice.
    std::ranges::transform(*x.integers, reals.begin(),
                           [](std::int64_t integer) { return static_cast<float>(integer); });
  }
  return Value::of(x.shape, std::move(reals), type);
}

}  // namespace

Value fold_arithmetic(const OpContext& op, char sign) {
  const Value& first = op.constant(0);
  const Value& second = op.constant(1);
  if (is_integer(first.type) != is_integer(second.type))
    throw UnsupportedModel("it mixes integers with reals");
  const auto places = broadcast(first.shape, second.shape);
  const Shape& shape = places.first.shape;
  reserve_constant(op, shape);
  if (!is_integer(first.type))
    return Value::of(shape, apply_to_all(sign, *first.constant, *second.constant, places),
                     first.type);
  return Value::of_integers(shape, apply_to_all(sign, *first.integers, *second.integers, places),
                            first.type);
}

Operators constant_operators() {
  return {{"Cast", cast}, {"Mod", mod}};
}

}  // namespace infimum::formats::onnx
