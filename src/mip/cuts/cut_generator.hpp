// Turns a sum of rows into a cut. Each variable is measured from its nearest bound, which may be a
// variable bound. That gives a mixed knapsack, whose best cut is then written in the columns again.
#pragma once

#include "mip/cuts/cut_pool.hpp"
#include "mip/cuts/knapsack.hpp"
#include "mip/cuts/separation_point.hpp"

namespace infimum::mip {

class CutGenerator {
 public:
  CutGenerator(const SeparationPoint& point, CutPool& pool)
      : point_(point), pool_(pool), sum_(point.cols() + point.lp.rows()) {}

  [[nodiscard]] const SeparationPoint& point() const { return point_; }
  /// `equation` is zero at every point. Tries it as an inequality in both directions, and returns
  /// whether the pool got a cut.
  bool separate(const Accumulator& equation, std::string_view source);
  /// For a valid row over the columns. If it is a sum of terms of some `size`, what is left once
  /// they cancel may be mere rounding, and must not be scaled up.
  bool offer(Inequality cut, std::string_view source, double size = 0);

  double work = 0;  ///< In about nanoseconds.

 private:
  [[nodiscard]] Index nearest_side(Index variable, double weight) const;
  bool to_knapsack(const Accumulator& equation, double sign, bool drops_more);
  bool separate_knapsack(std::string_view source);
  [[nodiscard]] Inequality to_columns(const Knapsack& cut);
  [[nodiscard]] bool clean(Inequality& cut, double size) const;

  const SeparationPoint& point_;
  CutPool& pool_;
  Accumulator sum_;
  Knapsack base_;
  bool could_drop_more_ = false;
};

}  // namespace infimum::mip
