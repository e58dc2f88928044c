#pragma once

#include <functional>
#include <utility>

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// M A for a symmetric map M of the rows, such as a scaling or a projection.
class MappedDesign final : public Design {
 public:
  /// Applies M in place.
  using RowMap = std::function<void(Out)>;

  /// An empty map is the identity.
  MappedDesign(const Design& a, RowMap map)
      : Design(a.rows(), a.cols(), a.context()), a_(a), map_(std::move(map)) {}

  [[nodiscard]] Vector mapped(Vector y) const {
    if (map_) map_(y);
    return y;
  }
  [[nodiscard]] Vector multiply(In x) const override { return mapped(a_.multiply(x)); }
  [[nodiscard]] Vector multiply_transposed(In y) const override {
    return a_.multiply_transposed(mapped({y.begin(), y.end()}));
  }
  void read_columns(std::span<const Index> columns, const linalg::DenseView& out) const override {
    a_.read_columns(columns, out);
    for (Index k = 0; map_ && k < out.cols; ++k) {
      const Vector column = mapped(whole_column(a_, out.column(k)));
      std::copy_n(column.begin() + own_rows().first, out.rows, out.column(k).begin());
    }
  }
  [[nodiscard]] double work() const override { return a_.work(); }

 private:
  const Design& a_;
  RowMap map_;
};

}  // namespace infimum::l1
