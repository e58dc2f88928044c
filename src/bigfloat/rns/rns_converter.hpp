#pragma once

#include "bigfloat/product/operand.hpp"
#include "bigfloat/product/tile.hpp"
#include "bigfloat/product/window.hpp"
#include "bigfloat/rns/batch.hpp"

namespace infimum::bigfloat {

/// Big floats to residues, as the product of their digits and the table of places. For one thread.
class RnsConverter {
 public:
  RnsConverter(const PrimeBasis& basis, const ResidueKernels& kernels);

  /// Takes at most kBatch `entries` of the operand's `part`, cuts each to the integer
  /// x × 2^(N − scale), and writes its residues at its number in `out`.
  void make(const ScaledOperand& operand, const Tile& part, LongRange entries, const Window& out);

  [[nodiscard]] double flops_per_entry() const { return 2.0 * digits_.rows() * sums_.rows(); }

 private:
  void load(Entry entry, std::int64_t scale, int slot);

  const PrimeBasis& basis_;
  ResidueKernels kernels_;
  Batch integers_;
  Batch signs_{1};
  Batch digits_;
  Batch sums_;
};

}  // namespace infimum::bigfloat
