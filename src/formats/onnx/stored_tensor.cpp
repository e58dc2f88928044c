#include "formats/onnx/stored_tensor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <fstream>
#include <limits>

#include "formats/array/npy_header.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats::onnx {
namespace {

namespace fs = std::filesystem;

fs::path path_within(const fs::path& folder, const std::string& location) {
  const auto outside = [&] {
    return UnsupportedModel(
        fmt::format("its external file {} lies outside the model's own folder", quote(location)));
  };
  const fs::path named = fs::path(location).lexically_normal();
  if (named.empty() || location.find('\0') != kNone)
    throw UnsupportedModel("it names no external file");
  if (named.is_absolute() || *named.begin() == "..") throw outside();
  std::error_code error;
  fs::path real = fs::canonical(folder / named, error);
  if (error) {
    throw UnsupportedModel(
        fmt::format("its external file {}: {}", quote(location), error.message()));
  }
  if (*real.lexically_relative(fs::canonical(folder)).begin() == "..") throw outside();
  if (!fs::is_regular_file(real)) throw UnsupportedModel(quote(location) + " is not a plain file");
  return real;
}

std::string external_bytes(std::map<std::string, std::string> keys, std::size_t size,
                           const fs::path& folder) {
  const auto number = [&](const std::string& key, std::size_t preset) {
    const std::string& text = keys[key];
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), preset);
    if (!text.empty() && (error != std::errc() || stop != text.data() + text.size())) {
      throw UnsupportedModel(fmt::format("its external {} is {}", key, quote(text)));
    }
    return preset;
  };
  const fs::path path = path_within(folder, keys["location"]);
  const std::size_t offset = number("offset", 0);
  const std::size_t file_size = fs::file_size(path);
  if (number("length", size) != size)
    throw UnsupportedModel("its external length does not match its shape");
  if (offset > file_size || size > file_size - offset) {
    throw UnsupportedModel(
        fmt::format("its external file {} is too short", quote(keys["location"])));
  }
  std::string bytes(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes))) {
    throw UnsupportedModel(
        fmt::format("its external file {} cannot be read", quote(keys["location"])));
  }
  return bytes;
}

static_assert(std::endian::native == std::endian::little, "as raw data are");

std::vector<std::int64_t> int64s_in(const std::string& bytes) {
  std::vector<std::int64_t> numbers(bytes.size() / sizeof(std::int64_t));
  std::ranges::copy(bytes, reinterpret_cast<char*>(numbers.data()));
  return numbers;
}

std::vector<double> reals_in(const std::string& bytes, Element element) {
  std::vector<double> reals(bytes.size() / size_of(element));
  DenseArray{.data = bytes.data(), .element = element}.read(0, reals);
  return reals;
}

double real_of_16_bits(double stored, DataType type) {
  if (!(stored >= 0 && stored < 0x1p16)) throw UnsupportedModel("its data are not of 16 bits");
  const auto bits = static_cast<unsigned>(stored);
  return type == DataType::float16 ? half_value(bits) : std::bit_cast<float>(bits << 16U);
}

Value decode(const StoredTensor& tensor, const fs::path& folder, bool is_bound) {
  const std::size_t count = count_of(tensor.shape);
  const Element element = storage_of(tensor.type);
  const std::size_t size = count * size_of(element);
  const std::string external =
      tensor.external ? external_bytes(*tensor.external, size, folder) : "";
  const std::string& bytes = tensor.external ? external : tensor.bytes;
  const bool holds_reals = element == Element::float32 || element == Element::float64;
  const std::vector<std::int64_t>& integers = tensor.listed_integers;
  const std::size_t listed = holds_reals ? tensor.listed_reals.size() : integers.size();
  if (bytes.empty() ? listed != count : bytes.size() != size) {
    throw UnsupportedModel("its data do not match its shape " + describe(tensor.shape));
  }
  if (tensor.type == DataType::int64)
    return Value::of_integers(tensor.shape, bytes.empty() ? integers : int64s_in(bytes));

  std::vector<double> values = !bytes.empty() ? reals_in(bytes, element)
                               : holds_reals
                                   ? tensor.listed_reals
                                   : std::vector<double>(integers.begin(), integers.end());
  if (is_integer(tensor.type)) {
    std::vector<std::int64_t> whole(count);
    std::ranges::transform(values, whole.begin(), exact_integer);
    return Value::of_integers(tensor.shape, std::move(whole), tensor.type);
  }
  for (double& value : values) {
    if (!holds_reals) value = real_of_16_bits(value, tensor.type);
    if (is_bound && std::isinf(value))
      value = std::copysign(std::numeric_limits<float>::max(), value);
    if (!std::isfinite(value)) throw UnsupportedModel("it holds a NaN or an infinity");
  }
  return Value::of(tensor.shape, std::move(values), is_bound ? DataType::float64 : tensor.type);
}

}  // namespace

Value value_of(const StoredTensor& tensor, const fs::path& folder, bool is_bound) {
  try {
    return decode(tensor, folder, is_bound);
  } catch (const UnsupportedModel& refusal) {
    throw UnsupportedModel(fmt::format("tensor {}: {}", quote(tensor.name), refusal.what()));
  }
}

}  // namespace infimum::formats::onnx
