#include "sim/predict/panel.hpp"

namespace infimum::sim {

Panel::Panel(const RowModel& model)
    : model_(model),
      is_triangular_(model.is_triangular()),
      features_(model.features()),
      drive_(model.states),
      sizes_(model.states),
      sample_(model.inputs) {
  features_.back().fill(1);
}

void Panel::load(const Samples& samples, std::span<const Index> chosen) {
  Index released = chosen.front();
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (lane < chosen.size() && chosen[lane] - released > samples.near_samples()) {
      samples.release();
      released = chosen[lane];
    }
    if (lane <= chosen.size()) samples.read(chosen[lane % chosen.size()], sample_);
    for (Index k = 0; k < model_.inputs; ++k) features_[model_.states + k][lane] = sample_[k];
  }
  for (Index row = 0; row < model_.states; ++row) {
    drive_[row] = product(row, model_.state_entries(row), model_.rows[row].size(), {});
    features_[row] = {};
    sizes_[row] = 0;
  }
}

// States may differ in size by many orders, so each is judged against its own terms.
bool Panel::sweep(double tolerance) {
  bool is_settled = true;
  for (Index row = 0; row < model_.states; ++row) {
    const Index count = model_.state_entries(row);
    Line line = product(row, 0, count, drive_[row]);
    activate(row, line);
    if (!is_triangular_) {
      sizes_[row] = l1::norm_max(line);
      double terms = sizes_[row] + l1::norm_max(drive_[row]);
      const SparseRow& weights = model_.rows[row];
      for (Index k = 0; k < count; ++k)
        terms += std::abs(weights.value[k]) * sizes_[weights.index[k]];
      for (int lane = 0; lane < kLanes; ++lane) {
        if (std::abs(line[lane] - features_[row][lane]) > tolerance * terms) is_settled = false;
      }
    }
    features_[row] = line;
  }
  return is_settled;
}

Line Panel::output(Index index) const {
  const Index row = model_.states + index;
  return product(row, 0, model_.rows[row].size(), {});
}

Line Panel::product(Index row, Index first, Index end, Line start) const {
  const SparseRow& weights = model_.rows[row];
  kernels_.add_lines(std::span(weights.index).subspan(first, end - first),
                     weights.value.data() + first, features_.front().data(), start.data());
  return start;
}

void Panel::activate(Index state, Line& line) const {
  const Activation activation = model_.activation_of(state);
  if (activation == Activation::sigmoid) {
    for (double& z : line) z = 1 / (1 + std::exp(-z));
  } else if (activation == Activation::tanh) {
    for (double& z : line) z = std::tanh(z);
  } else {
    const double slope = model_.slope_of(state);
    for (double& z : line) z = std::max(z, slope * z);
  }
}

}  // namespace infimum::sim
