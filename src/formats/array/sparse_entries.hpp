#pragma once

#include <complex>
#include <span>
#include <vector>

#include "formats/array/array_source.hpp"

namespace infimum::formats {

/// Collects the entries of a sparse file, in any order. Those at one place are added together.
class SparseEntries {
 public:
  struct Entry {
    Index row;
    Index col;
    double value;
  };

  SparseEntries(const ArraySource& source, bool is_complex)
      : source_(source), is_complex_(is_complex) {}

  /// The caller has checked that the place lies in the matrix.
  void add(Index row, Index col, std::complex<double> value);
  /// A matrix with sorted rows in each column. The entries are spent.
  [[nodiscard]] Table finish(Index rows, Index cols);

 private:
  [[nodiscard]] Matrix finish_part(std::vector<Entry> entries, Index rows, Index cols) const;

  const ArraySource& source_;
  bool is_complex_;
  std::vector<Entry> real_;
  std::vector<Entry> imaginary_;
};

/// The arrays of a sparse matrix in a binary file, all still to be checked. Entry k lies in row
/// row[k] and column col[k], but one of those two may instead hold where each row or column starts.
struct SparseArrays {
  enum class Compressed { neither, rows, columns };

  Index rows = 0;
  Index cols = 0;
  Compressed compressed = Compressed::neither;
  DenseArray row;
  DenseArray col;
  DenseArray real;
  std::optional<DenseArray> imaginary;
};

[[nodiscard]] Table assemble(const SparseArrays& arrays, const ArraySource& source);

}  // namespace infimum::formats
