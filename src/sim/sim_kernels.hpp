#pragma once

#include <cstdint>
#include <span>

#include "infimum/sparse_matrix.hpp"
#include "linalg/simd.hpp"

namespace infimum::sim {

/// Samples go through a model this many at a time. A panel has a line of them for each feature.
inline constexpr int kLanes = 32;
/// ADMM's rows are padded with zeros to a multiple of this many floats.
inline constexpr Index kRowPadding = 16;
/// Over-relaxation of the two-block form.
inline constexpr float kRelaxation = 1.7F;
/// Finding the ball's multiplier takes a few steps; this many only end a dither in the last bit.
inline constexpr int kMostBallSteps = 64;

/// Sums over a row, in the order in which a device writes them.
struct RowResiduals {
  float primal = 0;  ///< Squared distance of the copies from z.
  float change = 0;  ///< Squared step of z.
  float point = 0;   ///< ‖z‖².
  float dual = 0;    ///< ‖u‖².
  float nonzeros = 0;
};

/// One row of ADMM after its matrix product. The vectors are padded and aligned.
struct ProxRow {
  Index length;
  float threshold;  ///< λ / ρ, for a penalty of 1.
  float radius;
  Index excluded;  ///< The feature that must stay 0, or −1.
  float inverse_rho;
  const float* penalty;
  const float* ball;
  const float* cross;
  const float* x;  ///< The least-squares copy.
  float* z;
  float* u;
  float* rhs;  ///< Gets cross / ρ + z − u, which the next product takes.
  // The consensus form's sparse copy, and its other two duals.
  float* sparse;
  float* sparse_dual;
  float* ball_dual;
};

struct SimKernels {
  /// line += Σ value[k] × the panel's line index[k].
  void (*add_lines)(std::span<const Index> index, const double* value, const double* panel,
                    double* line);
  RowResiduals (*two_block_step)(const ProxRow& row);
  RowResiduals (*consensus_step)(const ProxRow& row);
  bool (*are_floats_finite)(std::span<const float> numbers);
  bool (*are_doubles_finite)(std::span<const double> numbers);
};

[[nodiscard]] SimKernels sim_kernels(linalg::SimdLevel level = linalg::best_simd_level());

}  // namespace infimum::sim
