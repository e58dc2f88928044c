#pragma once

#include <functional>
#include <string_view>

#include "sim/row_model.hpp"

namespace infimum::sim {

/// The rows of a dense or sparse matrix. A mapped file streams, and does not stay in memory.
class Samples {
 public:
  /// Throws InputError, which calls the matrix `name`, unless all is finite. Calls `poll`
  /// meanwhile.
  Samples(const Matrix& matrix, std::string_view name, const std::function<void()>& poll);

  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] Index width() const { return width_; }
  /// Throws InputError unless a sample has one number for each input.
  void require_width(Index inputs) const;

  /// Any thread may read.
  void read(Index sample, Out out) const;
  /// The samples that lie within a few MiB of a file. Reading one may map its neighbours.
  [[nodiscard]] Index near_samples() const { return 1 + (1 << 19) / std::max(width_, 1); }
  /// Lets go of the pages that have been read.
  void release() const;

 private:
  Index count_;
  Index width_;
  DenseArray dense_;
  SparseMatrix transposed_;
};

}  // namespace infimum::sim
