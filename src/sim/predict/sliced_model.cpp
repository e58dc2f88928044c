#include "sim/predict/sliced_model.hpp"

#include <numeric>

namespace infimum::sim {

SlicedModel::SlicedModel(const LayeredModel& model) : negative_slope_(model.negative_slope) {
  std::vector<char> is_used(model.states + model.inputs);
  for (const SparseRow& row : model.rows) {
    for (const Index feature : row.index) is_used[feature] = 1;
  }
  std::vector<std::uint32_t> slot_of(is_used.size());
  for (Index input = 0; input < model.inputs; ++input) {
    slot_of[model.states + input] = used_inputs_.size();
    if (is_used[model.states + input] != 0) used_inputs_.push_back(input);
  }
  for (const Layer& layer : model.layers) {
    std::iota(slot_of.begin() + layer.states.first, slot_of.begin() + layer.states.end(), slots());
    append(model, layer.states, layer.activation, slot_of);
  }
  output_slots_ = {static_cast<Index>(slots()), model.outputs().size};
  append(model, model.outputs(), std::nullopt, slot_of);
  auto& [doubles, floats] = weights_;
  floats.assign(doubles.begin(), doubles.end());
}

void SlicedModel::append(const LayeredModel& model, Range rows,
                         std::optional<Activation> activation,
                         std::span<const std::uint32_t> slot_of) {
  AlignedVector<double>& weights = std::get<0>(weights_);
  for (Index done = 0; done < rows.size; done += kSliceRows) {
    const Range own = rows.slice(done, kSliceRows);
    const auto members = std::span(model.rows).subspan(own.first, own.size);
    const Index length = std::ranges::max_element(members, {}, &SparseRow::size)->size();
    slices_.push_back({length, activation});
    const std::size_t first_source = sources_.size();
    const std::size_t first_bias = weights.size();
    const std::size_t entries = std::size_t{kSliceRows} * length;
    sources_.resize(first_source + entries, used_inputs_.size());
    weights.resize(first_bias + kSliceRows + entries);
    for (Index r = 0; r < own.size; ++r) {
      weights[first_bias + r] = model.biases[own.first + r];
      for (Index k = 0; k < members[r].size(); ++k) {
        const std::size_t entry = std::size_t{kSliceRows} * k + r;
        sources_[first_source + entry] = slot_of[members[r].index[k]];
        weights[first_bias + kSliceRows + entry] = members[r].value[k];
      }
    }
  }
}

}  // namespace infimum::sim
