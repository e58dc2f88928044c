#pragma once

#include "lp/pdhg/backend.hpp"
#include "lp/pdhg/block.hpp"
#include "lp/pdhg/slice_kernels.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::lp::pdhg {

/// One block, on this process's threads. With several ranks, all make each call together, and
/// tally(), read() and write_next() concern only the lines that this one owns.
class HostBackend final : public Backend {
 public:
  HostBackend(Block block, TaskPool& pool, const Cluster& cluster,
              SliceKernels kernels = slice_kernels());

  void iterate(const Stepping& stepping, int count) override;
  void multiply(Side side, Vector from, Vector to) override;
  void look_ahead(Side side, const Stepping& stepping) override;
  Tally tally(Side side, const Stepping& stepping) override;
  void restart() override;
  std::vector<double> read(Side side, Vector vector) override;
  void write_next(Side side, std::span<const double> values) override;
  Footprint footprint() override;

 private:
  struct Part {
    Range lines;
    Range pieces;
  };

  [[nodiscard]] double* at(Side side, Vector vector) {
    return vectors_[side][static_cast<std::size_t>(vector)].data();
  }
  /// Its cost and bounds, as `stepping` has them.
  [[nodiscard]] Line line_at(Side side, Index place, const Stepping& stepping) const;
  template <class Task>
  void run_rounds(int rounds, const Task& task);
  void sum_pieces(Side side, Vector from, int part);
  /// Brings the ghosts of `from` up to date, and the sums of this side's pieces.
  void prepare_operand(Side side, Vector from);
  void exchange(const Halo& halo, double* vector);

  Block block_;
  TaskPool& pool_;
  const Cluster& cluster_;
  SliceKernels kernels_;
  BySide<std::array<AlignedVector<double>, kVectors>> vectors_;
  BySide<std::vector<Part>> parts_;  ///< One for each thread.
  double round_flops_ = 0;
  std::vector<std::vector<double>> outgoing_;
};

}  // namespace infimum::lp::pdhg
