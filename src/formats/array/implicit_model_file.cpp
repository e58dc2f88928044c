// An implicit model as the .npy members of a zip archive; docs/reference/sim.md lists them.
#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "formats/array/npy_header.hpp"
#include "formats/io/input_file.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/output_file.hpp"
#include "formats/io/text.hpp"
#include "formats/io/zip_archive.hpp"
#include "infimum/error.hpp"
#include "infimum/sim_files.hpp"

namespace infimum {
namespace formats {
namespace {

constexpr std::array<std::pair<char, SparseMatrix ImplicitModel::*>, 4> kModelParts{
    {{'A', &ImplicitModel::a},
     {'B', &ImplicitModel::b},
     {'C', &ImplicitModel::c},
     {'D', &ImplicitModel::d}}};

/// Version 2 adds mixed activations, and the output functions after tanh.
std::int64_t least_version(const ImplicitModel& model) {
  return model.activation == Activation::mixed || model.output > OutputFunction::tanh ? 2 : 1;
}

template <class Number>
std::string npy_of(std::span<const Number> numbers, std::string_view shape) {
  const std::string type =
      fmt::format("{}{}{}", std::endian::native == std::endian::little ? '<' : '>',
                  std::is_integral_v<Number> ? 'i' : 'f', sizeof(Number));
  std::string bytes = format_npy_header(type, false, shape);
  if (!numbers.empty())
    bytes.append(reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes());
  return bytes;
}

template <class Number>
std::string npy_vector(const std::vector<Number>& numbers) {
  return npy_of(std::span(numbers), fmt::format("{},", numbers.size()));
}

template <class Number>
std::string npy_scalar(const Number number) {
  return npy_of(std::span(&number, 1), "");
}

std::string npy_word(std::string_view word) {
  std::string bytes = format_npy_header(fmt::format("<U{}", word.size()), false, "");
  for (const char letter : word) bytes += {letter, 0, 0, 0};
  return bytes;
}

class ModelArchive {
 public:
  explicit ModelArchive(const std::filesystem::path& path)
      : file_(path.string()), zip_(file_, read_zip_archive(path), "an .npz file") {
    const std::vector<std::string> files = zip_.files();
    if (files.size() == 1) zip_.enter(files[0]);
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(file_, 0, cause); }

  [[nodiscard]] bool has(const std::string& key) const {
    return zip_.read(key + ".npy").has_value();
  }

  [[nodiscard]] std::vector<double> numbers(const std::string& key) const {
    const std::string bytes = member(key);
    NpyHeader header = header_of(bytes, key);
    if (header.is_text || header.is_half || header.is_complex)
      fail(key + " must hold integers, float32 or float64");
    header.array.data = bytes.data() + header.data_offset;
    std::vector<double> values(header.data_bytes / size_of(header.array.element));
    header.array.read(0, values);
    return values;
  }

  [[nodiscard]] double number(const std::string& key) const {
    const std::vector<double> values = numbers(key);
    if (values.size() != 1) fail(key + " must be one number");
    return values[0];
  }

  template <class Enum>
  [[nodiscard]] Enum choice(const std::string& key, std::span<const std::string_view> names) const {
    const std::string bytes = member(key);
    std::string word = bytes.substr(header_of(bytes, key).data_offset);
    std::erase(word, '\0');
    const auto found = std::ranges::find(names, word);
    if (found == names.end()) {
      fail(
          fmt::format("{} is {}, but must be one of {}", key, quote(word), fmt::join(names, ", ")));
    }
    return static_cast<Enum>(found - names.begin());
  }

  [[nodiscard]] SparseMatrix matrix(char name) const {
    const auto key = [name](const char* part) { return fmt::format("{}_{}", name, part); };
    const std::vector<Index> shape = indices(key("shape"));
    if (shape.size() != 2) fail(key("shape") + " must be two numbers");
    // The arrays of compressed rows are those of the transpose's compressed columns.
    const SparseMatrix by_rows{shape[1], shape[0], indices(key("indptr")), indices(key("indices")),
                               numbers(key("data"))};
    if (static_cast<std::size_t>(shape[1]) >
        max_claim(by_rows.value.size() + by_rows.start.size())) {
      fail(fmt::format("{} claims {} columns, which is too many", key("shape"), shape[1]));
    }
    if (!has_valid_indices(by_rows))
      fail(fmt::format("the arrays of {} do not fit each other", name));
    return transpose(by_rows);
  }

  [[nodiscard]] std::vector<Activation> activations() const {
    std::vector<Activation> all;
    for (const Index code : indices("activations")) all.push_back(static_cast<Activation>(code));
    return all;
  }

 private:
  [[nodiscard]] std::string member(const std::string& key) const {
    std::optional<std::string> bytes = zip_.read(key + ".npy");
    if (!bytes) fail("this is not an implicit model: it has no " + key);
    return std::move(*bytes);
  }

  [[nodiscard]] NpyHeader header_of(const std::string& bytes, const std::string& key) const {
    if (!bytes.starts_with(kNpyMagic)) fail(key + " is not a NumPy array");
    NpyHeader header = parse_npy_header(bytes, fmt::format("{}: {}", file_, key), NpyContent::any);
    if (header.data_bytes != bytes.size() - header.data_offset)
      fail(key + " does not match its shape");
    return header;
  }

  [[nodiscard]] std::vector<Index> indices(const std::string& key) const {
    const std::vector<double> values = numbers(key);
    if (!std::ranges::all_of(values,
                             [](double x) { return x >= 0 && x < 0x1p31 && x == std::floor(x); })) {
      fail(key + " must hold whole numbers from 0 to 2^31");
    }
    return {values.begin(), values.end()};
  }

  std::string file_;
  ZipReader zip_;
};

}  // namespace
}  // namespace formats

ImplicitModel read_implicit_model(const std::filesystem::path& path) {
  const formats::ModelArchive archive(path);
  if (const double version = archive.number("format_version"); version != 1 && version != 2) {
    archive.fail(
        fmt::format("its format_version is {}, and this infimum reads versions 1 and 2", version));
  }
  ImplicitModel model;
  for (const auto& [name, part] : formats::kModelParts) model.*part = archive.matrix(name);
  model.activation = archive.choice<Activation>("activation", kActivationNames);
  if (model.activation == Activation::mixed) model.activations = archive.activations();
  if (model.activation == Activation::leaky_relu || model.activation == Activation::mixed)
    model.negative_slope = archive.number("negative_slope");
  if (archive.has("output"))
    model.output = archive.choice<OutputFunction>("output", kOutputFunctionNames);
  try {
    validate(model);
  } catch (const InputError& error) {
    archive.fail(error.what());
  }
  return model;
}

void write_implicit_model(const std::filesystem::path& path, const ImplicitModel& model) {
  using namespace formats;
  validate(model);
  std::map<std::string, std::string> members{
      {"format_version.npy", npy_scalar(least_version(model))},
      {"activation.npy", npy_word(kActivationNames.at(static_cast<std::size_t>(model.activation)))},
      {"negative_slope.npy", npy_scalar(model.negative_slope)},
      {"output.npy", npy_word(kOutputFunctionNames.at(static_cast<std::size_t>(model.output)))}};
  if (model.activation == Activation::mixed) {
    std::vector<std::int8_t> codes(model.activations.size());
    std::ranges::transform(model.activations, codes.begin(), [](Activation activation) {
      return static_cast<std::int8_t>(activation);
    });
    members["activations.npy"] = npy_vector(codes);
  }
  for (const auto& [name, part] : kModelParts) {
    const SparseMatrix by_rows = transpose(model.*part);
    const std::string prefix(1, name);
    members[prefix + "_data.npy"] = npy_vector(by_rows.value);
    members[prefix + "_indices.npy"] = npy_vector(by_rows.index);
    members[prefix + "_indptr.npy"] = npy_vector(by_rows.start);
    members[prefix + "_shape.npy"] =
        npy_vector(std::vector<std::int64_t>{by_rows.cols, by_rows.rows});
  }
  OutputFile out(path);
  (out << zip_of(members)).commit();
}

}  // namespace infimum
