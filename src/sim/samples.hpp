#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <type_traits>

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
  /// The numbers of this sample and the later ones, if they are stored as such rows; else null.
  template <class Number>
  [[nodiscard]] const Number* stored(Index sample) const {
    const Element element = std::is_same_v<Number, float> ? Element::float32 : Element::float64;
    if (dense_.data == nullptr || dense_.element != element || dense_.layout != Layout::by_rows ||
        dense_.swapped_bytes || reinterpret_cast<std::uintptr_t>(dense_.data) % sizeof(Number) != 0)
      return nullptr;
    return static_cast<const Number*>(dense_.data) + static_cast<std::size_t>(sample) * width_;
  }
  /// The samples that lie within a few MiB of a file. Reading one may map its neighbours.
  [[nodiscard]] Index near_samples() const { return 1 + (1 << 19) / std::max(width_, 1); }
  /// Lets go of the pages that have been read.
  void release() const;

 private:
  /// A quick test, which says no if the samples are not stored as rows of floats or doubles.
  [[nodiscard]] bool are_plainly_finite(Range samples) const;
  void require_finite(Range samples, std::string_view name) const;

  Index count_;
  Index width_;
  DenseArray dense_;
  SparseMatrix transposed_;
};

}  // namespace infimum::sim
