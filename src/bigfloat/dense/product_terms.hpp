#pragma once

#include <cstdint>
#include <limits>

#include "bigfloat/dense/entrywise.hpp"

namespace infimum::bigfloat {

enum class Update { set, add, subtract };

/// c = ab, c += ab or c −= ab. Nothing of c may be in a or b.
struct Product {
  static constexpr Index kWhole = std::numeric_limits<Index>::max() / 2;
  static constexpr Index kLower = 0;

  View c;
  View a;
  View b;
  Update update = Update::set;
  /// Entries of c more than this far to the right of the diagonal are left as they are.
  Index reach = kWhole;

  [[nodiscard]] Index depth() const { return a.cols; }
  [[nodiscard]] Index row_size(Index row) const { return std::clamp(row + reach + 1, 0, c.cols); }
  [[nodiscard]] Product part(Index row, Index col, Index height, Index width) const {
    return {c.block(row, col, height, width), a.row_range(row, height), b.col_range(col, width),
            update, reach + row - col};
  }
  /// Applies an entry of ab to c.
  void deliver(Index row, Index col, const Limb* value) const {
    if (update == Update::set) return c.copy_entry(row, col, value);
    bigfloat::update(c.at(row, col), c.precision, update == Update::add ? mpfr_add : mpfr_sub,
                     MpfrView(value, c.precision).get());
  }
};

}  // namespace infimum::bigfloat
