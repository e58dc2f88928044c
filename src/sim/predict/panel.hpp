#pragma once

#include <array>
#include <cstdint>

#include "sim/samples.hpp"
#include "sim/sim_kernels.hpp"

namespace infimum::sim {

using Line = std::array<double, kLanes>;

/// Up to kLanes samples on their way through a model. For one thread.
class Panel {
 public:
  explicit Panel(const RowModel& model);

  /// Takes these samples, and starts their states from zero. Spare lanes repeat the first.
  void load(const Samples& samples, std::span<const Index> chosen);
  /// A Gauss-Seidel sweep over the states. True once they are settled to `tolerance`, which for a
  /// triangular A is at once.
  bool sweep(double tolerance);

  [[nodiscard]] const Line& feature(Index index) const { return features_[index]; }
  /// An entry of Cx + Du.
  [[nodiscard]] Line output(Index index) const;

 private:
  [[nodiscard]] Line product(Index row, Index first, Index end, Line start) const;
  void activate(Index state, Line& line) const;

  const RowModel& model_;
  bool is_triangular_;
  SimKernels kernels_ = sim_kernels();
  std::vector<Line> features_;
  std::vector<Line> drive_;  ///< Bu.
  Vector sizes_;             ///< Of each state, its largest magnitude.
  Vector sample_;
};

}  // namespace infimum::sim
