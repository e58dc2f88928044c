#pragma once

#include "device/fpga/admm_chips.hpp"
#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

/// Basis pursuit with the chip's ADMM core. The host orthonormalises the rows beforehand, and
/// afterwards solves on the chip's support in double precision.
class FpgaAdmm {
 public:
  /// Throws InputError if the chips have no room for the matrix.
  FpgaAdmm(const Design& a, device::AdmmChips& chips);

  /// True once the problem has its answer. Sets `point` to the chip's own x.
  [[nodiscard]] bool solve(PursuitProblem& problem, Vector& point);

 private:
  device::AdmmChips& chips_;
  linalg::DenseMatrix rows_;   ///< Wᵀ = Aᵀ L⁻ᵀ.
  linalg::DenseMatrix lower_;  ///< L Lᵀ = A Aᵀ.
  bool has_dependent_rows_ = false;
};

}  // namespace infimum::l1
