#pragma once

#include <utility>

#include "infimum/sparse_matrix.hpp"

namespace infimum {

/// Keeps the entries for which stays(col, position, new position) is true.
template <class Stays>
void filter_entries(SparseMatrix& a, Stays stays) {
  Index kept = 0;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = std::exchange(a.start[j], kept); k < a.start[j + 1]; ++k) {
      if (!stays(j, k, kept)) continue;
      a.index[kept] = a.index[k];
      a.value[kept++] = a.value[k];
    }
  }
  a.start[a.cols] = kept;
  a.index.resize(kept);
  a.value.resize(kept);
}

}  // namespace infimum
