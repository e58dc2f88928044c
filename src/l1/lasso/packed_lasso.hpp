// The lasso on packed columns, by sweeps of coordinate descent. After each, it takes the best
// combination of that sweep's move and the move before. Where this is slow, the gradient takes the
// place of the sweep, which within fixed signs gives conjugate gradients.
#pragma once

#include "base/random.hpp"
#include "l1/lasso/packed_columns.hpp"

namespace infimum::l1 {

/// The penalty, x and its correlations go by place.
class PackedLasso {
 public:
  PackedLasso(const PackedColumns& columns, Penalty penalty, Vector x, In residual,
              Vector correlation);

  /// Goes on until its estimate of the relative gap is `gap`, and well below where it began. It
  /// also ends after `most_work`, when it stalls, and when the monitor expires.
  void solve(double gap, double most_work, Random& random, const Monitor& monitor);

  [[nodiscard]] const Vector& x() const { return x_; }
  [[nodiscard]] Vector residual() const { return a_.projection_of(combined(start_, 1, shift_)); }
  [[nodiscard]] double work() const { return work_; }

 private:
  /// A column that is not zero, or is leaving zero.
  struct Mover {
    Index place;
    double sign;
    double gradient;  ///< Minus that of the objective, when the column was last seen.
    double descent;   ///< The gradient over the column's curvature.
  };

  // These find the movers among some places and the image of their descent. A sweep also takes it.
  void sweep(std::vector<Index> places, Random& random);
  void find_gradient(std::span<const Index> places);

  [[nodiscard]] double estimated_gap() const;
  /// Minus the gradient of the objective, but for the part that comes from the shift.
  [[nodiscard]] double pull_at_start(const Mover& mover) const;
  struct Combination {
    double of_descent;
    double of_last;
    double gain;
  };
  [[nodiscard]] Combination best_combination() const;
  /// False if it gained too little to be sure of convergence.
  bool step(bool follows_sweep);
  /// Takes the movers that are zero out of the last step, and lists the others.
  void drop_zeros();

  const PackedColumns& a_;
  Penalty penalty_;
  Vector x_;
  /// The residual is start_ + shift_. Apart, the differences of shifts keep their digits. They are
  /// images, as are the other vectors of the rows.
  Vector start_;
  Vector shift_;
  Vector start_correlation_;
  Vector inverse_curvatures_;
  std::vector<Index> all_;
  std::vector<Index> nonzeros_;
  std::vector<Mover> movers_;
  Vector descent_image_;
  Vector last_step_;  ///< Zero where x is.
  Vector last_image_;
  double work_ = 0;
};

}  // namespace infimum::l1
