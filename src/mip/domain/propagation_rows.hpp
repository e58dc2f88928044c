// The rows and the objective as propagation reads them: Σ weight × side <= rhs, with every weight
// positive. The least activity is then Σ weight × bound, and only grows as bounds tighten.
#pragma once

#include <span>
#include <vector>

#include "mip/model/model.hpp"

namespace infimum::mip {

struct Weighted {
  Index index;  ///< A side in a row's list, and a row in a side's.
  float span;   ///< At least weight × the column's range. No row with more slack can tighten it.
  double weight;
};

/// A row that is valid for every solution that is still of interest.
struct Proof {
  std::vector<Weighted> terms;
  double rhs = 0;
};

class PropagationRows {
 public:
  /// Row 0 is the objective, whose right-hand side is infinite here.
  static constexpr Index kObjective = 0;

  explicit PropagationRows(const Model& model);

  [[nodiscard]] Index count() const { return static_cast<Index>(rhs.size()); }
  /// By falling span.
  [[nodiscard]] std::span<const Weighted> terms(Index row) const {
    return {terms_.data() + row_start_[row], terms_.data() + row_start_[row + 1]};
  }
  [[nodiscard]] std::span<const Weighted> rows_of(Index side) const {
    return {uses_.data() + side_start_[side], uses_.data() + side_start_[side + 1]};
  }

  const Model& model;
  std::vector<double> rhs;
  std::vector<double> tolerance;

 private:
  void add(const Inequality& row);

  std::vector<std::size_t> row_start_{0};
  std::vector<Weighted> terms_;
  std::vector<std::size_t> side_start_;
  std::vector<Weighted> uses_;
};

}  // namespace infimum::mip
