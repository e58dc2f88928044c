#pragma once

#include <tuple>

#include "base/memory.hpp"
#include "sim/layered_model.hpp"
#include "sim/predict/sweep_kernels.hpp"

namespace infimum::sim {

/// A triangular model as the sweep kernels take it, in both precisions. Its slots are the inputs
/// that it uses, a zero for the padding to read, the states and the outputs.
class SlicedModel {
 public:
  explicit SlicedModel(const LayeredModel& model);

  template <class Real>
  [[nodiscard]] Sweep<Real> sweep() const {
    const auto& weights = std::get<Weights<Real>>(weights_);
    return {layers_,
            lengths_.data(),
            sources_.data(),
            weights.by_slices.data(),
            column_rows_.data(),
            weights.by_columns.data(),
            used_inputs_.size() + 1,
            static_cast<Real>(negative_slope_)};
  }
  /// The input that each of the first slots holds.
  [[nodiscard]] std::span<const Index> used_inputs() const { return used_inputs_; }
  [[nodiscard]] Range output_slots() const { return output_slots_; }
  [[nodiscard]] std::size_t slots() const {
    return used_inputs_.size() + 1 + lengths_.size() * kSliceRows;
  }
  /// With the padding.
  [[nodiscard]] std::size_t entries() const { return sources_.size(); }

 private:
  template <class Real>
  struct Weights {
    AlignedVector<Real> by_slices;
    std::vector<Real> by_columns;
  };

  /// The features of these rows lie in the slots `slot_of`.
  void append_layer(const LayeredModel& model, Range rows, std::optional<Activation> activation,
                    std::span<const std::uint32_t> slot_of);
  void append_slice(const LayeredModel& model, Range rows, std::span<const std::uint32_t> slot_of);
  [[nodiscard]] std::vector<SweepColumn> append_columns(const LayeredModel& model, Range rows,
                                                        std::span<const std::uint32_t> slot_of);

  double negative_slope_;
  std::vector<Index> used_inputs_;
  Range output_slots_;
  std::vector<SweepLayer> layers_;
  std::vector<Index> lengths_;
  AlignedVector<std::uint32_t> sources_;
  std::vector<std::uint32_t> column_rows_;
  std::tuple<Weights<double>, Weights<float>> weights_;
};

}  // namespace infimum::sim
