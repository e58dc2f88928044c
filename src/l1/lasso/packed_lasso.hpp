// The lasso on packed columns. Sweeps of coordinate descent in random order settle most signs.
// Conjugate gradients on the nonzeros then need about the root of the sweeps' number of steps.
#pragma once

#include "base/random.hpp"
#include "l1/lasso/packed_columns.hpp"

namespace infimum::l1 {

/// The penalty and x go by place.
class PackedLasso {
 public:
  PackedLasso(const PackedColumns& columns, Penalty penalty, Vector x, In residual);

  /// Goes on until its estimate of the relative gap is `gap`, and well below where it began. It
  /// also ends after `most_work`, when it stalls, and when the monitor expires.
  void solve(double gap, double most_work, Random& random, const Monitor& monitor);

  [[nodiscard]] const Vector& x() const { return x_; }
  [[nodiscard]] Vector residual() const { return a_.projection_of(residual_); }
  [[nodiscard]] double work() const { return work_; }

 private:
  /// A column that is not zero, or is leaving zero.
  struct Mover {
    Index place;
    double sign;
    double gradient;  ///< Minus that of the objective, within the sign.
    double descent;   ///< The gradient over the column's curvature.
  };

  void sweep(Random& random);
  /// Finds the movers among `places`, and the image of their descent.
  void find_movers(std::span<const Index> places);
  [[nodiscard]] double estimated_gap() const;
  /// False if it gained too little to be sure of convergence.
  [[nodiscard]] bool step();
  void forget_last_step();

  const PackedColumns& a_;
  Penalty penalty_;
  Vector x_;
  Vector residual_;  ///< An image, as are the other vectors of the rows.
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
