#include "sim/row_model.hpp"

#include <fmt/core.h>

#include <numeric>

#include "infimum/error.hpp"

namespace infimum::sim {

RowModel::RowModel(const ImplicitModel& model)
    : states(model.states()),
      inputs(model.inputs()),
      activation(model.activation),
      negative_slope(model.negative_slope),
      output(model.output),
      activations(model.activations) {
  validate(model);
  rows.resize(states + model.outputs());
  std::vector<Index> sizes(rows.size());
  for (const SparseMatrix* part : {&model.a, &model.b, &model.c, &model.d}) {
    const Index first = part == &model.a || part == &model.b ? 0 : states;
    for (const Index row : part->index) ++sizes[first + row];
  }
  for (std::size_t row = 0; row < rows.size(); ++row) {
    rows[row].index.reserve(sizes[row]);
    rows[row].value.reserve(sizes[row]);
  }
  linalg::append_rows(model.a, 0, rows);
  linalg::append_rows(model.b, states, rows);
  linalg::append_rows(model.c, 0, std::span(rows).subspan(states));
  linalg::append_rows(model.d, states, std::span(rows).subspan(states));
}

ImplicitModel RowModel::matrices() const {
  const auto upper = std::span(rows).first(states);
  const auto lower = std::span(rows).subspan(states);
  return {linalg::matrix_of(upper, 0, states),
          linalg::matrix_of(upper, states, inputs + 1),
          linalg::matrix_of(lower, 0, states),
          linalg::matrix_of(lower, states, inputs + 1),
          activation,
          negative_slope,
          output,
          activations};
}

Index RowModel::state_entries(Index row) const {
  const std::vector<Index>& index = rows[row].index;
  return static_cast<Index>(std::ranges::lower_bound(index, states) - index.begin());
}

bool RowModel::is_triangular() const {
  for (Index row = 0; row < states; ++row) {
    const Index count = state_entries(row);
    if (count > 0 && rows[row].index[count - 1] >= row) return false;
  }
  return true;
}

std::vector<Range> layer_ranges(std::span<const Index> sizes, Index states) {
  if (std::ranges::any_of(sizes, [](Index size) { return size <= 0; }) ||
      std::accumulate(sizes.begin(), sizes.end(), std::int64_t{0}) != states) {
    throw InputError(fmt::format("the layers must have positive sizes that add up to {}", states));
  }
  std::vector<Range> ranges;
  for (const Index size : sizes) ranges.push_back({ranges.empty() ? 0 : ranges.back().end(), size});
  return ranges;
}

void share_rows(Rows& rows, const Cluster& cluster) {
  if (cluster.size() == 1) return;
  Vector sizes(rows.size());
  std::ranges::transform(rows, sizes.begin(), &SparseRow::size);
  cluster.sum(sizes);
  Vector numbers(2 * static_cast<std::size_t>(std::reduce(sizes.begin(), sizes.end())));
  double* place = numbers.data();
  for (std::size_t row = 0; row < rows.size(); ++row) {
    std::ranges::copy(rows[row].value, std::ranges::copy(rows[row].index, place).out);
    place += 2 * static_cast<std::size_t>(sizes[row]);
  }
  cluster.sum(numbers);
  place = numbers.data();
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto size = static_cast<std::size_t>(sizes[row]);
    rows[row] = {{place, place + size}, {place + size, place + 2 * size}};
    place += 2 * size;
  }
}

}  // namespace infimum::sim
