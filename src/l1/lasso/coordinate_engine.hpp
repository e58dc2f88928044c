#pragma once

#include "base/random.hpp"
#include "l1/lasso/engine.hpp"
#include "l1/lasso/packed_columns.hpp"

namespace infimum::l1 {

/// Coordinate descent on a working set. It forms no Gram matrix, so its work and memory follow the
/// entries of the set's columns. Rank 0 does all of it.
class CoordinateEngine final : public Engine {
 public:
  CoordinateEngine(L1Context& context, const LassoProblem& problem);

  [[nodiscard]] const Vector& x() const override { return x_; }
  [[nodiscard]] Vector residual() override { return residual_; }
  void start_from(In x) override;
  [[nodiscard]] bool advance(const Fit& fit, const Goal& goal) override;
  [[nodiscard]] double work() const override { return work_; }

 private:
  [[nodiscard]] std::vector<Index> working_set(In correlation, const Penalty& penalty) const;

  L1Context& context_;
  PackedColumns packed_;
  Random random_;
  Vector x_;
  Vector residual_;
  double work_ = 0;
};

}  // namespace infimum::l1
