#include "sim/predict/sliced_model.hpp"

#include <numeric>
#include <utility>

namespace infimum::sim {
namespace {

/// Looking at the feature of a shorter column costs more than skipping it would save.
constexpr std::size_t kLeastMeanColumn = 16;
/// A layer with fewer entries than this share of the features is too small to matter.
constexpr std::size_t kMostFeaturesPerEntry = 4;

}  // namespace

SlicedModel::SlicedModel(const LayeredModel& model) : negative_slope_(model.negative_slope) {
  std::vector<char> is_used(model.states + model.inputs);
  std::size_t entries = 0;
  for (const SparseRow& row : model.rows) {
    for (const Index feature : row.index) is_used[feature] = 1;
    entries += row.size() + 1;
  }
  auto& [doubles, floats] = weights_;
  sources_.reserve(entries + entries / 4);  // Sorted rows need little padding.
  doubles.by_slices.reserve(sources_.capacity());
  std::vector<std::uint32_t> slot_of(is_used.size());
  for (Index input = 0; input < model.inputs; ++input) {
    slot_of[model.states + input] = used_inputs_.size();
    if (is_used[model.states + input] != 0) used_inputs_.push_back(input);
  }
  for (const Layer& layer : model.layers) {
    std::iota(slot_of.begin() + layer.states.first, slot_of.begin() + layer.states.end(), slots());
    append_layer(model, layer.states, layer.activation, slot_of);
  }
  output_slots_ = {static_cast<Index>(slots()), model.outputs().size};
  append_layer(model, model.outputs(), std::nullopt, slot_of);
  floats.by_slices.assign(doubles.by_slices.begin(), doubles.by_slices.end());
  floats.by_columns.assign(doubles.by_columns.begin(), doubles.by_columns.end());
}

void SlicedModel::append_layer(const LayeredModel& model, Range rows,
                               std::optional<Activation> activation,
                               std::span<const std::uint32_t> slot_of) {
  const std::size_t before = entries();
  Index slices = 0;
  for (Index done = 0; done < rows.size; done += kSliceRows, ++slices)
    append_slice(model, rows.slice(done, kSliceRows), slot_of);
  layers_.push_back({slices, activation, entries() - before, append_columns(model, rows, slot_of)});
}

void SlicedModel::append_slice(const LayeredModel& model, Range rows,
                               std::span<const std::uint32_t> slot_of) {
  AlignedVector<double>& weights = std::get<0>(weights_).by_slices;
  const auto members = std::span(model.rows).subspan(rows.first, rows.size);
  const Index length = std::ranges::max_element(members, {}, &SparseRow::size)->size();
  lengths_.push_back(length);
  const std::size_t first_source = sources_.size();
  const std::size_t first_bias = weights.size();
  const std::size_t entries = std::size_t{kSliceRows} * length;
  sources_.resize(first_source + entries, used_inputs_.size());
  weights.resize(first_bias + kSliceRows + entries);
  for (Index r = 0; r < rows.size; ++r) {
    weights[first_bias + r] = model.biases[rows.first + r];
    for (Index k = 0; k < members[r].size(); ++k) {
      const std::size_t entry = std::size_t{kSliceRows} * k + r;
      sources_[first_source + entry] = slot_of[members[r].index[k]];
      weights[first_bias + kSliceRows + entry] = members[r].value[k];
    }
  }
}

std::vector<SweepColumn> SlicedModel::append_columns(const LayeredModel& model, Range rows,
                                                     std::span<const std::uint32_t> slot_of) {
  const auto members = std::span(model.rows).subspan(rows.first, rows.size);
  std::size_t entries = 0;
  for (const SparseRow& row : members) entries += row.size();
  if (entries < slot_of.size() / kMostFeaturesPerEntry) return {};
  std::vector<std::size_t> places(slot_of.size());  // First the sizes of the columns.
  std::vector<Index> features;
  for (const SparseRow& row : members) {
    for (const Index feature : row.index) {
      if (places[feature]++ == 0) features.push_back(feature);
    }
  }
  if (features.size() > SweepLayer::kMostColumns || entries < kLeastMeanColumn * features.size() ||
      std::ranges::none_of(features, [&](Index feature) { return model.is_often_zero(feature); })) {
    return {};
  }
  std::ranges::sort(features, {}, [&](Index feature) { return model.origins[feature]; });
  std::vector<SweepColumn> columns;
  std::size_t end = column_rows_.size();
  for (const Index feature : features) {
    columns.push_back({slot_of[feature], static_cast<std::uint32_t>(places[feature]), end});
    end += std::exchange(places[feature], end);
  }
  Vector& weights = std::get<0>(weights_).by_columns;
  column_rows_.resize(end);
  weights.resize(end);
  for (Index r = 0; r < rows.size; ++r) {
    for (Index k = 0; k < members[r].size(); ++k) {
      const std::size_t place = places[members[r].index[k]]++;
      column_rows_[place] = r;
      weights[place] = members[r].value[k];
    }
  }
  return columns;
}

}  // namespace infimum::sim
