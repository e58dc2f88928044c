#pragma once

#include <algorithm>
#include <vector>

#include "bigfloat/number/entry.hpp"
#include "bigfloat/rns/batch.hpp"

namespace infimum::bigfloat {

/// Residues to integers, as the product of the yᵢ and the table of cofactors. For one thread.
class CrtReconstructor {
 public:
  CrtReconstructor(const PrimeBasis& basis, const ResidueKernels& kernels);

  /// Restores `count` ≤ kBatch integers. Their residues need not be reduced; those for each prime
  /// lie side by side, `stride` after those for the one before.
  template <class Residue>
  void restore(const Residue* residues, std::int64_t stride, std::int64_t count) {
    for (int prime = 0; prime < basis_.size(); ++prime) {
      std::copy_n(residues + prime * stride, count, weights_.row(prime));
    }
    combine(count);
  }

  /// Restored integer number `slot` times 2^exponent, valid until the next call.
  [[nodiscard]] BigNumber number(int slot, std::int64_t exponent);

  [[nodiscard]] double flops_per_entry() const { return 2.0 * weights_.rows() * sums_.rows(); }

 private:
  void combine(std::int64_t count);

  const PrimeBasis& basis_;
  ResidueKernels kernels_;
  Batch weights_;
  Batch sums_;
  Batch integers_;
  std::vector<Limb> magnitude_;
};

}  // namespace infimum::bigfloat
