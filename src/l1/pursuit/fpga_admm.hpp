#pragma once

#include "device/fpga/accelerator.hpp"
#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

/// Basis pursuit with the chip's ADMM core. The host orthonormalises the rows beforehand, and
/// afterwards solves on the chip's support in double precision.
class FpgaAdmm {
 public:
  /// Throws InputError if the chip has no room for the matrix.
  FpgaAdmm(const Design& a, device::Accelerator& chip);

  /// True once the problem has its answer. Sets `point` to the chip's own x.
  [[nodiscard]] bool solve(PursuitProblem& problem, Vector& point);

 private:
  device::Accelerator& chip_;
  linalg::DenseMatrix rows_;   ///< Wᵀ = Aᵀ L⁻ᵀ.
  linalg::DenseMatrix lower_;  ///< L Lᵀ = A Aᵀ.
  bool has_dependent_rows_ = false;
};

}  // namespace infimum::l1
