#include "formats/onnx/stored_tensor.hpp"

#include <fmt/core.h>

#include <bit>
#include <charconv>
#include <fstream>

#include "formats/npy_header.hpp"
#include "formats/text.hpp"

namespace infimum::formats::onnx {
namespace {

namespace fs = std::filesystem;

// Numbers of TensorProto.DataType.
constexpr int kFloat16 = 10;
constexpr int kBrainFloat16 = 16;

Element element_of(int type) {
  switch (type) {
    case 1:
      return Element::float32;
    case 2:
    case 9:
      return Element::uint8;
    case 3:
      return Element::int8;
    case 4:
    case kFloat16:
    case kBrainFloat16:
      return Element::uint16;
    case 5:
      return Element::int16;
    case 6:
      return Element::int32;
    case 7:
      return Element::int64;
    case 11:
      return Element::float64;
    default:
      throw Refusal(
          fmt::format("its data type, {}, is not one of real numbers that we read", type));
  }
}

fs::path path_within(const fs::path& folder, const std::string& location) {
  const auto outside = [&] {
    return Refusal(
        fmt::format("its external file {} lies outside the model's own folder", quote(location)));
  };
  const fs::path named = fs::path(location).lexically_normal();
  if (named.empty() || location.find('\0') != kNone) throw Refusal("it names no external file");
  if (named.is_absolute() || *named.begin() == "..") throw outside();
  std::error_code error;
  fs::path real = fs::canonical(folder / named, error);
  if (error) {
    throw Refusal(fmt::format("its external file {}: {}", quote(location), error.message()));
  }
  if (*real.lexically_relative(fs::canonical(folder)).begin() == "..") throw outside();
  if (!fs::is_regular_file(real)) throw Refusal(quote(location) + " is not a plain file");
  return real;
}

std::string external_bytes(std::map<std::string, std::string> keys, std::size_t size,
                           const fs::path& folder) {
  const auto number = [&](const std::string& key, std::size_t preset) {
    const std::string& text = keys[key];
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), preset);
    if (!text.empty() && (error != std::errc() || stop != text.data() + text.size())) {
      throw Refusal(fmt::format("its external {} is {}", key, quote(text)));
    }
    return preset;
  };
  const fs::path path = path_within(folder, keys["location"]);
  const std::size_t offset = number("offset", 0);
  const std::size_t file_size = fs::file_size(path);
  if (number("length", size) != size) throw Refusal("its external length does not match its shape");
  if (offset > file_size || size > file_size - offset) {
    throw Refusal(fmt::format("its external file {} is too short", quote(keys["location"])));
  }
  std::string bytes(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes))) {
    throw Refusal(fmt::format("its external file {} cannot be read", quote(keys["location"])));
  }
  return bytes;
}

std::vector<double> decode(const StoredTensor& tensor, const fs::path& folder) {
  const std::size_t count = count_of(tensor.shape);
  const Element element = element_of(tensor.type);
  const std::size_t size = count * size_of(element);
  const std::string external =
      tensor.external ? external_bytes(*tensor.external, size, folder) : "";
  const std::string& bytes = tensor.external ? external : tensor.bytes;
  if (bytes.empty() ? tensor.listed.size() != count : bytes.size() != size) {
    throw Refusal("its data do not match its shape " + describe(tensor.shape));
  }
  std::vector<double> values = tensor.listed;
  if (!bytes.empty()) {
    values.resize(count);
    DenseArray{.data = bytes.data(),
               .element = element,
               .swapped_bytes = std::endian::native != std::endian::little}
        .read(0, values);
  }
  for (double& value : values) {
    if (tensor.type == kFloat16 || tensor.type == kBrainFloat16) {
      if (!(value >= 0 && value < 0x1p16)) throw Refusal("its data are not of 16 bits");
      const auto bits = static_cast<unsigned>(value);
      value = tensor.type == kFloat16 ? half_value(bits) : std::bit_cast<float>(bits << 16U);
    }
    if (!std::isfinite(value)) throw Refusal("it holds a NaN or an infinity");
  }
  return values;
}

}  // namespace

std::vector<double> elements_of(const StoredTensor& tensor, const fs::path& folder) {
  try {
    return decode(tensor, folder);
  } catch (const Refusal& refusal) {
    throw Refusal(fmt::format("tensor {}: {}", quote(tensor.name), refusal.what()));
  }
}

}  // namespace infimum::formats::onnx
