// What the separators read. A *variable* is a column, or cols() plus a row for that row's activity.
#pragma once

#include <span>
#include <vector>

#include "mip/presolve/probing.hpp"

namespace infimum::mip {

/// side >= slope × x[col] + intercept, for an integer column.
struct VariableBound {
  Index side;
  Index col;
  double slope;
  double intercept;

  [[nodiscard]] double at(const std::vector<double>& x) const { return slope * x[col] + intercept; }
};

/// From rows of two entries, and from implications.
[[nodiscard]] std::vector<VariableBound> find_variable_bounds(
    const Domain& domain, std::span<const Implication> implications);

/// An optimum of the relaxation, with the global bounds.
struct SeparationPoint {
  SeparationPoint(const Domain& domain, const LinearProgram& relaxation, std::vector<double> x,
                  std::span<const VariableBound> variable_bounds);

  [[nodiscard]] Index cols() const { return lp.cols(); }
  /// How far the side is above its own bound.
  [[nodiscard]] double plain_slack(Index side) const {
    return value_of(side, values) - bounds[side];
  }
  /// Or above its variable bound, if that is nearer.
  [[nodiscard]] double slack(Index side) const;
  [[nodiscard]] double least_slack(Index variable) const {
    return std::min(slack(side_of(variable, false)), slack(side_of(variable, true)));
  }

  const Model& model;
  const LinearProgram& lp;
  SparseMatrix by_row;
  std::vector<double> values;              ///< By variable.
  std::vector<double> bounds;              ///< By side of a variable.
  std::vector<std::uint8_t> is_integral;   ///< By variable.
  std::vector<const VariableBound*> best;  ///< By side: the tightest here, or null.
};

/// A sparse sum, in a dense array.
class Accumulator {
 public:
  explicit Accumulator(Index size) : values_(size), is_listed_(size) {}

  void add(Index index, double value) {
    if (is_listed_[index] == 0) indices_.push_back(index);
    is_listed_[index] = 1;
    const double sum = values_[index] + value;
    values_[index] = std::abs(sum) > kCancelled * std::abs(value) ? sum : 0;
  }
  /// Adds `weight` times the equation row · x - activity = 0.
  void add_row(const SeparationPoint& point, Index row, double weight) {
    for_each_entry(point.by_row, row, [&](Index j, double value) { add(j, weight * value); });
    add(point.cols() + row, -weight);
  }
  void clear() {
    for (const Index index : indices_) values_[index] = is_listed_[index] = 0;
    indices_.clear();
  }
  /// Some of their values may be zero.
  [[nodiscard]] const std::vector<Index>& indices() const { return indices_; }
  [[nodiscard]] double operator[](Index index) const { return values_[index]; }

 private:
  static constexpr double kCancelled = 2e-15;

  std::vector<double> values_;
  std::vector<std::uint8_t> is_listed_;
  std::vector<Index> indices_;
};

}  // namespace infimum::mip
