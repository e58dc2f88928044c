#include "formats/onnx/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace infimum::formats::onnx {
namespace {

/// To the nearest float with these digits and exponents, ties to even; infinite if it overflows.
double rounded_to(double number, int digits, int most_exponent) {
  if (number == 0 || !std::isfinite(number)) return number;
  const int last_place = std::max(std::ilogb(number), 1 - most_exponent) - digits + 1;
  const double rounded = std::ldexp(std::nearbyint(std::ldexp(number, -last_place)), last_place);
  return std::ilogb(rounded) > most_exponent ? HUGE_VAL : rounded;
}

double real_in(DataType type, double number) {
  if (type == DataType::float16) return rounded_to(number, 11, 15);
  if (type == DataType::bfloat16) return rounded_to(number, 8, 127);
  return type == DataType::float32 ? static_cast<float>(number) : number;
}

std::int64_t integer_in(DataType type, std::int64_t number) {
  if (type == DataType::boolean) return number != 0 ? 1 : 0;
  const auto spare_bits = static_cast<unsigned>(64 - 8 * size_of(storage_of(type)));
  const std::uint64_t raised = static_cast<std::uint64_t>(number) << spare_bits;
  if (type == DataType::uint8 || type == DataType::uint16)
    return static_cast<std::int64_t>(raised >> spare_bits);
  return static_cast<std::int64_t>(raised) >> spare_bits;
}

}  // namespace

Value Value::of(Shape shape, std::vector<double> elements, DataType type) {
  for (double& element : elements) {
    element = real_in(type, element);
    if (!std::isfinite(element)) throw UnsupportedModel("a constant comes out as NaN or infinite");
  }
  return {std::move(shape), type, -1,
          std::make_shared<const std::vector<double>>(std::move(elements))};
}

Value Value::of_integers(Shape shape, std::vector<std::int64_t> elements, DataType type) {
  for (std::int64_t& element : elements) element = integer_in(type, element);
  auto reals = std::make_shared<const std::vector<double>>(elements.begin(), elements.end());
  return {std::move(shape), type, -1, std::move(reals),
          std::make_shared<const std::vector<std::int64_t>>(std::move(elements))};
}

std::int64_t Value::integer_at(std::int64_t element) const {
  return integers ? (*integers)[element] : exact_integer((*constant)[element]);
}

Element storage_of(DataType type) {
  switch (type) {
    case DataType::float32:
      return Element::float32;
    case DataType::uint8:
    case DataType::boolean:
      return Element::uint8;
    case DataType::int8:
      return Element::int8;
    case DataType::uint16:
    case DataType::float16:
    case DataType::bfloat16:
      return Element::uint16;
    case DataType::int16:
      return Element::int16;
    case DataType::int32:
      return Element::int32;
    case DataType::int64:
      return Element::int64;
    case DataType::float64:
      return Element::float64;
  }
  throw UnsupportedModel(fmt::format("its data type, {}, is not one of real numbers that we read",
                                     static_cast<int>(type)));
}

bool is_integer(DataType type) {
  constexpr DataType kUint32{12};
  constexpr DataType kUint64{13};
  return (type >= DataType::uint8 && type <= DataType::int64) || type == DataType::boolean ||
         type == kUint32 || type == kUint64;
}

std::int64_t exact_integer(double number) {
  if (std::abs(number) < 0x1p53 && number == std::trunc(number))
    return static_cast<std::int64_t>(number);
  throw UnsupportedModel("on integers it is supported only with whole weights below 2^53");
}

std::int64_t wrapping_sum(std::int64_t first, std::int64_t second) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(first) +
                                   static_cast<std::uint64_t>(second));
}

std::int64_t wrapping_product(std::int64_t first, std::int64_t second) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(first) *
                                   static_cast<std::uint64_t>(second));
}

}  // namespace infimum::formats::onnx
