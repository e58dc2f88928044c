// The steepest-edge weight of a row or column of the tableau is 1 + its squared norm.
//
// An immediate update of the tableau gives the exact weights in the same pass. With delayed updates
// they would need a product with the whole tableau at every pivot. Each line is then folded into a
// few numbers with random signs instead: a count sketch, which keeps squared norms in expectation.
// The fold is linear, so a pivot updates it just as it does the line, and its error does not grow.
#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "linalg/dense/dense_kernels.hpp"
#include "linalg/dense/dense_matrix.hpp"

namespace infimum::lp::tableau {

class EdgeWeights {
 public:
  [[nodiscard]] const double* data() const { return weight_.data(); }
  /// Keeps a line from being chosen until the weights next change.
  void taboo(Index line);

  /// a += u vᵀ, with exact weights for the result.
  void update_and_measure(const linalg::DenseView& a, const double* u, const double* v,
                          linalg::Lines lines);

  /// Sketches the lines of `a` afresh.
  void sketch(const linalg::DenseView& a, linalg::Lines lines);
  /// Each sketched line l becomes itself + along[l] × scale × the pivot's line, which itself starts
  /// from zero.
  void follow_pivot(Index pivot_line, std::span<const double> along, double scale);

  /// The last line takes the place of `line`.
  void remove(Index line);

 private:
  [[nodiscard]] float& entry(Index line, Index bucket);
  [[nodiscard]] double random_sign() { return 2 * random_.below(2) - 1; }
  void fold_rows(const linalg::DenseView& a);
  void fold_columns(const linalg::DenseView& a);
  void update_sketch(const float* pivot_line);

  std::vector<double> weight_;
  std::vector<linalg::SketchBlock> blocks_;
  std::vector<float> along_;
  std::vector<float> norms_;
  Random random_;
};

}  // namespace infimum::lp::tableau
