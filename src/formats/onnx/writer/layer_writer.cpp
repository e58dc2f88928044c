#include "formats/onnx/writer/layer_writer.hpp"

#include <array>
#include <map>
#include <utility>

namespace infimum::formats::onnx {
namespace {

/// In a batch, a runtime gathers a feature in about the time of this many dense multiply-adds.
constexpr std::int64_t kGatherCost = 32;

/// The place among `tensors` of the one that holds `feature`, or −1.
std::ptrdiff_t holder_of(std::span<const FeatureTensor> tensors, Index feature) {
  const auto found = std::ranges::partition_point(
      tensors, [feature](const FeatureTensor& tensor) { return tensor.features.end() <= feature; });
  return found != tensors.end() && found->features.first <= feature ? found - tensors.begin() : -1;
}

}  // namespace

std::string LayerWriter::product(Range rows, std::span<const FeatureTensor> tensors,
                                 std::string offset) {
  const auto given = std::span(model_.rows).subspan(rows.first, rows.size);
  // For each tensor that is used, what turns a feature into a column of them all side by side.
  std::map<std::ptrdiff_t, Index> shifts;
  for (const sim::SparseRow& row : given) {
    for (const Index feature : row.index) shifts[holder_of(tensors, feature)];
  }
  shifts.erase(-1);
  if (shifts.empty()) shifts[0];  // Even a constant takes its batch size from a tensor.
  std::vector<std::string> names;
  Index width = 0;
  for (auto& [place, shift] : shifts) {
    names.push_back(tensors[place].name);
    shift = width - tensors[place].features.first;
    width += tensors[place].features.size;
  }
  sim::Rows own(rows.size);
  Index length = 1;
  for (Index r = 0; r < rows.size; ++r) {
    for (Index k = 0; k < given[r].size(); ++k) {
      const std::ptrdiff_t place = holder_of(tensors, given[r].index[k]);
      if (place >= 0) own[r].add(given[r].index[k] + shifts[place], given[r].value[k]);
    }
    length = std::max(length, own[r].size());
  }

  const std::string source = join(std::move(names));
  if (offset.empty())
    offset = builder_.reals({rows.size}, std::span(model_.biases).subspan(rows.first, rows.size));
  if (kGatherCost * length < width)
    return builder_.node("Add", {gathered_product(own, length, source), offset});
  return builder_.node("Gemm", {source, weight_matrix(own, width), offset},
                       {{"transB", integer_attribute(1)}});
}

std::string LayerWriter::weight_matrix(const sim::Rows& rows, Index width) {
  const Shape shape{std::ssize(rows), width};
  // A runtime may expand a sparse tensor, so the limit holds for that too.
  builder_.require_room(static_cast<double>(shape[0]) * width);
  sim::Vector values(rows.size() * width);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (Index k = 0; k < rows[r].size(); ++k)
      values[r * width + rows[r].index[k]] += rows[r].value[k];
  }
  // A nonzero takes the room of up to three entries, with its place.
  const std::int64_t zeros = std::ranges::count(values, 0.0);
  if (!stores_sparsely_ || 3 * zeros <= 2 * std::ssize(values) || zeros == std::ssize(values))
    return builder_.reals(shape, values);
  std::vector<std::int64_t> places;
  for (std::int64_t k = 0; k < std::ssize(values); ++k) {
    if (values[k] != 0) places.push_back(k);
  }
  std::erase(values, 0.0);
  return builder_.sparse_reals(shape, values, places);
}

std::string LayerWriter::gathered_product(const sim::Rows& rows, Index length,
                                          const std::string& source) {
  const std::int64_t count = std::ssize(rows);
  builder_.require_room(static_cast<double>(count) * length);
  std::vector<std::int64_t> columns(count * length);
  sim::Vector values(columns.size());
  for (std::int64_t r = 0; r < count; ++r) {
    for (Index k = 0; k < rows[r].size(); ++k) {
      columns[k * count + r] = rows[r].index[k];
      values[k * count + r] = rows[r].value[k];
    }
  }
  // With the batch as the last axis, a runtime copies and adds whole runs of numbers.
  const std::string by_feature = builder_.node("Transpose", {source});
  const std::string features =
      builder_.node("Gather", {by_feature, builder_.integers({length, count}, columns)});
  const std::string terms =
      builder_.node("Mul", {features, builder_.reals({length, count, 1}, values)});
  const std::string sums = builder_.node("ReduceSum", {terms, builder_.integers({1}, Shape{0})},
                                         {{"keepdims", integer_attribute(0)}});
  return builder_.node("Transpose", {sums});
}

std::string LayerWriter::activate(const sim::Layer& layer, const std::string& source) {
  if (layer.activation == Activation::relu) return builder_.node("Relu", {source});
  if (layer.activation == Activation::sigmoid) return builder_.node("Sigmoid", {source});
  if (layer.activation == Activation::tanh) return builder_.node("Tanh", {source});
  if (builder_.real_type() == DataType::float32)
    return builder_.node("LeakyRelu", {source}, {{"alpha", {{model_.negative_slope}}}});
  // LeakyRelu has only a float for its slope.
  const std::string slope = builder_.reals({}, std::array{model_.negative_slope});
  return builder_.node("Max", {source, builder_.node("Mul", {source, slope})});
}

std::string LayerWriter::join(std::vector<std::string> names) {
  if (names.size() == 1) return names[0];
  return builder_.node("Concat", std::move(names), {{"axis", integer_attribute(1)}});
}

}  // namespace infimum::formats::onnx
