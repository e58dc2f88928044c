#pragma once

#include "base/range.hpp"
#include "infimum/l1_options.hpp"
#include "infimum/sparse_matrix.hpp"
#include "parallel/solve_context.hpp"

namespace infimum::l1 {

/// Adds the memory that the ranks agree on.
///
/// Vectors of length rows or columns are whole on every rank, with the same bits, so all ranks take
/// the same decisions. Whatever BLAS computes from them is broadcast to keep it that way.
class L1Context : public SolveContext {
 public:
  L1Context(const L1Options& options, const Control& control);

  /// Bytes for this rank: the user's limit, or else what is free. The same on all ranks.
  [[nodiscard]] double memory() const { return memory_; }

 private:
  double memory_;
};

}  // namespace infimum::l1
