// The dense work on one front: its partial LDLᵀ, and passing its update to the parent.
#pragma once

#include "linalg/ldl/front_kernels.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::linalg {

/// The columns of the pivots, and the square that is left once those are eliminated.
struct DenseFront {
  DenseView panel;
  DenseView update;

  /// Column j of the whole front, such that [i] is its row i, for i >= j.
  [[nodiscard]] double* column(Index j) const {
    return j < panel.cols ? panel.start_of(j) : update.start_of(j - panel.cols) - panel.cols;
  }
};

/// Where a function takes a pool, null means this thread alone.
class FrontWorker {
 public:
  /// `tallest` is the height of the tallest front.
  FrontWorker(int threads, Index tallest);

  static void clear(const DenseFront& front, TaskPool* pool);
  /// Adds the lower triangle of `update` to the rows and columns `places` of the parent.
  static void add_update(const DenseView& update, const Index* places, const DenseFront& parent,
                         TaskPool* pool);
  /// `pivots` and the result are those of FrontKernels::factor.
  Index eliminate(const DenseFront& front, double* pivots, TaskPool* pool) const;

  [[nodiscard]] const FrontKernels& kernels() const { return kernels_; }

 private:
  Index factor_block(const DenseView& panel, double* pivots) const;
  void update_strip(const DenseView& c, const DenseView& l, const double* pivots) const;

  FrontKernels kernels_ = front_kernels();
  std::vector<AlignedArray> packs_;  ///< For each thread.
};

}  // namespace infimum::linalg
