// Identical units: groups of columns, such as those of two equal generators, that can swap places
// without changing the model.
#pragma once

#include <span>
#include <vector>

#include "mip/model/model.hpp"

namespace infimum::mip {

class Symmetry {
 public:
  /// The integer columns of each unit. Those at the same place correspond.
  using Family = std::vector<std::vector<Index>>;

  explicit Symmetry(const Model& model);

  [[nodiscard]] const std::vector<Family>& families() const { return families_; }
  /// Whether a large share of the integer columns is in such units.
  [[nodiscard]] bool is_widespread() const;
  /// `col` first, and then its images in the units on which `branchings` put the same bounds. If
  /// one of them is above some value in a solution, `col` is so in an equal solution (Ostrowski and
  /// others, 2011).
  [[nodiscard]] std::vector<Index> orbit(Index col, std::span<const Literal> branchings) const;

 private:
  struct Place {
    Index family;
    Index unit;
    Index position;
  };

  std::vector<Family> families_;
  std::vector<std::vector<Place>> places_;  ///< By column.
  double covered_share_ = 0;
};

}  // namespace infimum::mip
