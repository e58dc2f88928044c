#include "lp/simplex/tableau_row.hpp"

#include <algorithm>
#include <utility>

#include "linalg/lu/triangle.hpp"
#include "lp/simplex/row_kernels.hpp"

namespace infimum::lp {

void TableauRow::pack() {
  Index* index = packed.index.data();
  double* value = packed.value.data();
  Index count = packed.count;
  for (Index j = 0, end = std::exchange(dense_count, 0); j < end; ++j) {
    const double entry = std::exchange(dense[j], 0.0);
    index[count] = j;
    value[count] = entry;
    count += static_cast<Index>(linalg::is_significant(entry));
  }
  packed.count = count;
}

void TableauRow::apply(double step, std::span<double> reduced) {
  if (dense_count > 0) {
    apply_and_clear_row(dense.data(), reduced.data(), std::exchange(dense_count, 0), step);
  }
  for (Index k = 0; k < packed.count; ++k) reduced[packed.index[k]] -= step * packed.value[k];
  packed.clear();
}

void TableauRow::clear() {
  std::fill_n(dense.begin(), std::exchange(dense_count, 0), 0.0);
  packed.clear();
}

}  // namespace infimum::lp
