// The steepest-edge weight of a row or column of the tableau is 1 + its squared norm.
//
// Whenever the tableau is updated, the same pass gives the exact weights. While updates are
// delayed, the exact recurrence would need a product with the whole tableau at every pivot. Each
// line is therefore also folded into a few numbers with random signs (a count sketch). The fold is
// linear, so a pivot updates it exactly as it does the line, and it keeps norms in expectation: a
// weight is its last exact value times the growth of its sketch since then.
#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "linalg/dense_kernels.hpp"
#include "linalg/dense_matrix.hpp"

namespace infimum::lp::tableau {

class EdgeWeights {
 public:
  /// A sketch's squared norm has a relative standard deviation of √(2 / this).
  static constexpr Index kBuckets = 32;

  /// For up to `capacity` lines, each of up to that length.
  EdgeWeights(Index capacity, bool sketched);

  [[nodiscard]] const double* data() const { return weight_.data(); }
  /// Keeps a line from being chosen until the weights next change.
  void set_aside(Index line);

  /// a += u vᵀ, with exact weights for the result.
  void update_and_measure(const linalg::DenseView& a, const double* u, const double* v,
                          linalg::Lines lines);

  /// A measurement takes in every tile of the tableau once. Tiles that share no line may come from
  /// different threads. A tile starts at a multiple of kBuckets along its lines.
  void begin_measuring(Index count);
  void measure(const linalg::DenseView& tile, linalg::Lines lines, Index first_line,
               Index first_entry);
  void end_measuring();

  /// A delayed pivot: each line l becomes itself + along[l] × scale × the pivot's line, which
  /// itself starts from zero.
  void follow_pivot(Index pivot_line, std::span<const double> along, double scale);
  /// The last line takes the place of `line`.
  void remove(Index line);

 private:
  [[nodiscard]] linalg::DenseView sketch() const { return sketch_.view().row_range(0, count_); }

  Index count_ = 0;
  std::vector<double> weight_;
  std::vector<double> calibration_;  ///< Exact weight over the sketch's, when last measured.
  std::vector<double> sign_;
  linalg::DenseMatrix sketch_;
  Random random_;
};

}  // namespace infimum::lp::tableau
