#pragma once

#include <cstdint>

#include "base/memory.hpp"
#include "bigfloat/rns/residue_kernels.hpp"
#include "linalg/dense/dense_matrix.hpp"

namespace infimum::bigfloat {

/// A zeroed batch, of doubles or of limbs.
class Batch {
 public:
  explicit Batch(int rows) : rows_(rows), storage_(static_cast<std::size_t>(rows) * kBatch) {}

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] double* row(int index) const { return storage_.data() + index * kBatch; }
  [[nodiscard]] std::uint64_t* limbs() const {
    return reinterpret_cast<std::uint64_t*>(storage_.data());
  }
  /// The first `count` numbers for BLAS, to which the rows of a batch are columns.
  [[nodiscard]] linalg::DenseView view(std::int64_t count) const {
    return {storage_.data(), static_cast<Index>(count), rows_, kBatch};
  }

 private:
  int rows_;
  AlignedArray storage_;
};

}  // namespace infimum::bigfloat
