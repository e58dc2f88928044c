#pragma once

#include <span>
#include <vector>

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// Some columns of a design, held densely with their Gram matrix. Each keeps its place until it is
/// released; vectors "by place" have an entry for each of places(), which is ignored if vacant.
class ColumnPool {
 public:
  static constexpr Index kVacant = -1;

  /// It takes at most `bytes`, with a Cholesky factor of its own size.
  ColumnPool(const Design& a, double bytes);

  /// Beyond this, the cubic work on the Gram matrix loses to first-order methods.
  static constexpr double kMostColumns = 8192;

  /// The most columns that fit, and that are worth holding densely.
  [[nodiscard]] static Index capacity_for(const Design& a, double bytes);
  [[nodiscard]] Index capacity() const { return capacity_; }
  [[nodiscard]] Index places() const { return static_cast<Index>(column_at_.size()); }
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index column_at(Index place) const { return column_at_[place]; }
  [[nodiscard]] Index place_of(Index column) const { return place_of_[column]; }

  /// The columns must be new to the pool, and fit.
  void add(std::vector<Index> columns);
  void release(Index place);

  /// What gram() adds to its diagonal, by column; empty stands for zeros.
  [[nodiscard]] const Vector& ridges() const { return ridges_; }
  void set_ridges(Vector ridges);

  /// Whole on rank 0 only.
  [[nodiscard]] linalg::DenseView gram() const;
  [[nodiscard]] Vector multiply(In by_place) const;
  [[nodiscard]] Vector multiply_transposed(In y) const;

 private:
  void make_room(Index places);
  void set_diagonal(Index place);
  void add_batch(std::span<const Index> columns);
  [[nodiscard]] linalg::DenseView held() const { return columns_.view().col_range(0, places()); }

  const Design& a_;
  Index capacity_;
  Index size_ = 0;
  std::vector<Index> column_at_;
  std::vector<Index> place_of_;
  Vector ridges_;
  Vector squares_;  ///< The diagonal without the ridges, by place.
  linalg::DenseMatrix columns_;
  linalg::DenseMatrix gram_;
};

}  // namespace infimum::l1
