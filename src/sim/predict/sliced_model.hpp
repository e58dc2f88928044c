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
    return {slices_, sources_.data(), std::get<AlignedVector<Real>>(weights_).data(),
            used_inputs_.size() + 1, static_cast<Real>(negative_slope_)};
  }
  /// The input that each of the first slots holds.
  [[nodiscard]] std::span<const Index> used_inputs() const { return used_inputs_; }
  [[nodiscard]] Range output_slots() const { return output_slots_; }
  [[nodiscard]] std::size_t slots() const {
    return used_inputs_.size() + 1 + slices_.size() * kSliceRows;
  }
  /// With the padding.
  [[nodiscard]] std::size_t entries() const { return sources_.size(); }

 private:
  /// Slices these rows, whose features lie in the slots `slot_of`.
  void append(const LayeredModel& model, Range rows, std::optional<Activation> activation,
              std::span<const std::uint32_t> slot_of);

  double negative_slope_;
  std::vector<Index> used_inputs_;
  Range output_slots_;
  std::vector<Slice> slices_;
  AlignedVector<std::uint32_t> sources_;
  std::tuple<AlignedVector<double>, AlignedVector<float>> weights_;
};

}  // namespace infimum::sim
