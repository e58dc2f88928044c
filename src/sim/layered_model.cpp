#include "sim/layered_model.hpp"

#include <numeric>
#include <utility>

namespace infimum::sim {
namespace {

/// The states that an output depends on, in order.
std::vector<Index> live_states(const RowModel& model) {
  std::vector<Index> reached(model.outputs());
  std::iota(reached.begin(), reached.end(), model.states);
  std::vector<char> is_reached(model.states);
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Index row = reached[next];
    for (const Index state : model.states_in(row)) {
      if (std::exchange(is_reached[state], 1) == 0) reached.push_back(state);
    }
  }
  std::vector<Index> live;
  for (Index state = 0; state < model.states; ++state) {
    if (is_reached[state] != 0) live.push_back(state);
  }
  return live;
}

/// In a triangular model, the longest chain of states that leads to each.
std::vector<Index> depths_of(const RowModel& model) {
  std::vector<Index> depths(model.states);
  for (Index row = 0; row < model.states; ++row) {
    for (const Index state : model.states_in(row))
      depths[row] = std::max(depths[row], depths[state] + 1);
  }
  return depths;
}

/// The size of a row's value, if its features have these sizes and random signs.
double typical_size(const SparseRow& row, In sizes) {
  const auto term = [&](Index k) { return std::abs(row.value[k]) * sizes[row.index[k]]; };
  double largest = 0;
  for (Index k = 0; k < row.size(); ++k) largest = std::max(largest, term(k));
  if (!std::isnormal(largest)) return 0;
  const double inverse = 1 / largest;
  double squares = 0;
  for (Index k = 0; k < row.size(); ++k) squares += std::pow(term(k) * inverse, 2);
  return largest * std::sqrt(squares);
}

/// The size of each feature for inputs of size 1, rounded down to a power of two.
Vector feature_scales(const RowModel& model, std::span<const Index> live, bool is_triangular) {
  Vector sizes(model.features(), 1.0);
  for (const Index row : live) sizes[row] = is_homogeneous(model.activation_of(row)) ? 0 : 1;
  // With feedback the sizes grow to a limit, as ‖A‖∞ < 1.
  for (bool has_doubled = true; std::exchange(has_doubled, false);) {
    for (const Index row : live) {
      if (!is_homogeneous(model.activation_of(row))) continue;
      const double size = typical_size(model.rows[row], sizes);
      if (size > 2 * sizes[row] && !is_triangular) has_doubled = true;
      sizes[row] = std::max(sizes[row], size);
    }
  }
  for (const Index row : live)
    sizes[row] = std::isnormal(sizes[row]) ? std::ldexp(1.0, std::ilogb(sizes[row])) : 1;
  return sizes;
}

}  // namespace

LayeredModel::LayeredModel(RowModel model)
    : inputs(model.inputs), negative_slope(model.negative_slope) {
  const bool is_triangular = model.is_triangular();
  const std::vector<Index> depths =
      is_triangular ? depths_of(model) : std::vector<Index>(model.states);
  const auto layer_of = [&](Index row) { return std::pair(depths[row], model.activation_of(row)); };
  std::vector<Index> order = live_states(model);
  const Vector scales = feature_scales(model, order, is_triangular);
  scale_spread = std::ilogb(std::ranges::max(scales)) - std::ilogb(std::ranges::min(scales));
  std::ranges::stable_sort(
      order, {}, [&](Index row) { return std::pair(layer_of(row), -model.rows[row].size()); });
  states = static_cast<Index>(order.size());

  std::vector<Index> places(model.one());
  std::iota(places.begin() + model.states, places.end(), states);
  for (Index k = 0; k < states; ++k) {
    places[order[k]] = k;
    if (k == 0 || layer_of(order[k]) != layer_of(order[k - 1]))
      layers.push_back({{k, 0}, model.activation_of(order[k])});
    ++layers.back().states.size;
  }

  origins = order;
  for (Index input = 0; input < inputs; ++input) origins.push_back(model.states + input);

  rows.reserve(order.size() + model.outputs());
  for (Index k = 0; k < model.outputs(); ++k) order.push_back(model.states + k);
  for (const Index old : order) {
    const double factor = old < model.states ? 1 / scales[old] : 1;
    SparseRow& row = rows.emplace_back(std::move(model.rows[old]));
    for (Index k = 0; k < row.size(); ++k)
      row.value[k] = row.value[k] * scales[row.index[k]] * factor;
    double& bias = biases.emplace_back(0);
    for (; row.size() > 0 && row.index.back() == model.one(); row.index.pop_back()) {
      bias += row.value.back();
      row.value.pop_back();
    }
    for (Index& feature : row.index) feature = places[feature];
  }
}

bool LayeredModel::is_often_zero(Index feature) const {
  const auto layer = std::ranges::partition_point(
      layers, [feature](const Layer& own) { return own.states.end() <= feature; });
  return layer == layers.end() || layer->activation == Activation::relu;
}

}  // namespace infimum::sim
