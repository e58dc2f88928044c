// Basis pursuit: minimise ‖x‖₁ subject to ‖Ax - b‖₂ <= sigma, which is 0 by default. With weights
// w, ‖x‖₁ stands for Σ w |x| and ‖Aᵀy‖∞ for the largest |Aᵀy| / w.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "infimum/control.hpp"
#include "infimum/device.hpp"
#include "infimum/l1_options.hpp"
#include "infimum/matrix.hpp"
#include "infimum/status.hpp"

namespace infimum {

/// What the check measured, on the matrix as given. Without an answer it measured nothing, and the
/// residuals and the gap are infinite.
struct PursuitEvidence {
  bool passed = false;
  double residual_norm = std::numeric_limits<double>::infinity();  ///< ‖Ax - b‖.
  /// Its excess over sigma, divided by ‖b‖.
  double residual = std::numeric_limits<double>::infinity();
  double lower_bound = 0;  ///< (b·y - sigma ‖y‖) / ‖Aᵀy‖∞: no feasible x has a smaller norm.
  double gap = std::numeric_limits<double>::infinity();  ///< |‖x‖₁ - lower_bound| / ‖x‖₁.
  double ray_residual = 0;  ///< If infeasible: the largest cosine between y and a column.
  /// The one asked for, or a larger one for an operator in single precision.
  double tolerance = 0;
  /// Above 0 if A is so ill-conditioned that the residual, though within the tolerance, lowers the
  /// objective by more than that. No x without any residual has a smaller objective than this.
  double exact_fit_bound = 0;
};

/// A status of optimal or infeasible always comes with evidence that passed.
struct PursuitResult {
  Status status = Status::numerical_trouble;
  double objective = std::numeric_limits<double>::quiet_NaN();  ///< ‖x‖₁.
  std::vector<double> x;  ///< After a limit, the last point. Empty if infeasible.
  /// The dual point. If infeasible, the proof: Aᵀy = 0 and b·y > sigma ‖y‖.
  std::vector<double> y;
  PursuitEvidence evidence;
  PursuitMethod method = PursuitMethod::admm;  ///< The one that did the work; never `automatic`.
  std::int64_t iterations = 0;                 ///< Passes over the matrix, steps or pivots.
  double seconds = 0;
  double setup_seconds = 0;          ///< The part of `seconds` spent on ADMM's factorisation.
  double iteration_seconds = 0;      ///< The part spent in ADMM's iterations.
  std::int64_t iteration_bytes = 0;  ///< What one of them reads, on this rank, for a dense matrix.
  std::optional<DeviceUsage> device;
};

/// Throws InputError for shapes that disagree, a number that is not finite, an option out of range,
/// or a memory limit that is too small.
[[nodiscard]] PursuitResult basis_pursuit(const Matrix& a, std::span<const double> b,
                                          const PursuitOptions& options = {},
                                          const Control& control = {});

/// One result for each column of `b`. They share one factorisation, and the limits.
[[nodiscard]] std::vector<PursuitResult> basis_pursuit_each(const Matrix& a, const DenseArray& b,
                                                            const PursuitOptions& options = {},
                                                            const Control& control = {});

}  // namespace infimum
