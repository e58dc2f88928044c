// ADMM's state for some rows of a block, in single precision, wherever it lives. A step is
// x = K (q/ρ + z − u) with K = ρ(G + ρI)⁻¹, and then each row's proximal step.
#pragma once

#include <memory>

#include "device/opencl/compute_device.hpp"
#include "infimum/sim_rows.hpp"
#include "sim/admm/row_block.hpp"
#include "sim/sim_kernels.hpp"

namespace infimum::sim {

/// Zeroed rows of floats, each padded and aligned for the kernels.
class FloatRows {
 public:
  FloatRows() = default;
  FloatRows(Index count, Index length)
      : count_(count),
        stride_(linalg::block_count(length, kRowPadding) * kRowPadding),
        storage_(static_cast<std::size_t>(count) * stride_ / 2) {}
  /// The columns of `matrix` as rows.
  explicit FloatRows(const linalg::DenseView& matrix) : FloatRows(matrix.cols, matrix.rows) {
    for (Index j = 0; j < matrix.cols; ++j) std::ranges::copy(matrix.column(j), row(j));
  }
  explicit FloatRows(In line) : FloatRows(1, static_cast<Index>(line.size())) {
    std::ranges::copy(line, row(0));
  }

  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] Index stride() const { return stride_; }
  [[nodiscard]] float* row(Index index) const {
    return reinterpret_cast<float*>(storage_.data()) + static_cast<std::ptrdiff_t>(index) * stride_;
  }
  [[nodiscard]] std::span<float> all() const { return {row(0), row(count_)}; }

 private:
  Index count_ = 0;
  Index stride_ = 0;
  AlignedArray storage_;
};

class Iterates {
 public:
  virtual ~Iterates() = default;

  /// Takes a new K, which must outlive its use.
  virtual void set_inverse(const FloatRows& inverse) = 0;
  /// Sets λ and ρ, and multiplies the duals by `dual_factor`. Comes before the first step.
  virtual void configure(float lambda, float rho, float dual_factor) = 0;
  /// May return before the step is done.
  virtual void step() = 0;
  /// Of the last step, for each row.
  [[nodiscard]] virtual std::vector<RowResiduals> residuals() = 0;
  /// The sparse copy of each row.
  [[nodiscard]] virtual const FloatRows& points() = 0;
};

[[nodiscard]] std::unique_ptr<Iterates> cpu_iterates(const RowBlock& block, Range rows,
                                                     AdmmForm form);

/// The device must have compiled admm_program().
[[nodiscard]] std::unique_ptr<Iterates> device_iterates(const RowBlock& block, Range rows,
                                                        AdmmForm form, ComputeDevice& device);
[[nodiscard]] std::string admm_program();

/// A radius as a float, which is infinite beyond its range.
[[nodiscard]] inline float float_radius(double radius) {
  return static_cast<float>(radius < 1e30 ? radius : l1::kInfinite);
}

}  // namespace infimum::sim
