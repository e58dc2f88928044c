#pragma once

#include "l1/lasso/active_factor.hpp"
#include "l1/lasso/engine.hpp"
#include "l1/lasso/gram_problem.hpp"

namespace infimum::l1 {

/// The active-set method on the Gram matrix of all columns, for tall data. Once that is formed, no
/// work depends on the number of rows, until sharpen() asks for true residuals.
///
/// A rough Gram matrix takes half the time to form. It needs true residuals from the start, and
/// each iteration then refines the last.
class GramEngine final : public Engine {
 public:
  GramEngine(L1Context& context, const LassoProblem& problem, bool is_rough);

  [[nodiscard]] const Vector& x() const override { return x_; }
  [[nodiscard]] Vector residual() override { return problem().residual_of(x_); }
  void start_from(In x) override;
  [[nodiscard]] bool advance(const Fit& fit, const Goal& goal) override;

  [[nodiscard]] Fit fit() override { return takes_passes_ ? Engine::fit() : products_->fit_of(x_); }
  [[nodiscard]] LassoResult result(const Penalty& penalty, double dual) const override {
    return takes_passes_ ? Engine::result(penalty, dual) : products_->result(penalty, x_, dual);
  }
  [[nodiscard]] bool sharpen() override;

 private:
  L1Context& context_;
  std::unique_ptr<GramProblem> products_;
  bool is_rough_;
  bool takes_passes_;
  linalg::DenseMatrix with_ridges_;  ///< The Gram matrix plus `ridges_`, if there are any.
  Vector ridges_;
  ActiveFactor factor_;  ///< Of the support, on rank 0, unless it is stale.
  bool is_stale_ = false;
  Vector x_;
};

}  // namespace infimum::l1
