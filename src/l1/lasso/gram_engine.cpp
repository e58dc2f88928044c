#include "l1/lasso/gram_engine.hpp"

#include <utility>

#include "l1/lasso/active_set.hpp"

namespace infimum::l1 {

GramEngine::GramEngine(L1Context& context, const LassoProblem& problem, bool is_rough)
    : Engine(problem),
      context_(context),
      products_(std::make_unique<GramProblem>(problem, is_rough)),
      is_rough_(is_rough),
      takes_passes_(is_rough),
      x_(problem.a().cols()) {}

bool GramEngine::sharpen() {
  if (!is_rough_) return !std::exchange(takes_passes_, true);
  products_ = std::make_unique<GramProblem>(problem(), false);
  is_rough_ = false;
  ridges_.clear();
  is_stale_ = true;
  return true;
}

void GramEngine::start_from(In x) {
  x_.assign(x.begin(), x.end());
  is_stale_ = true;
}

bool GramEngine::advance(const Fit& fit, const Goal& goal) {
  if (context_.is_root()) {
    const linalg::DenseView plain = products_->gram();
    if (goal.penalty.ridges != ridges_) {
      if (ridges_.empty()) {
        with_ridges_ = linalg::DenseMatrix(plain.rows, plain.cols);
        with_ridges_.view().copy_from(plain);
      }
      ridges_ = goal.penalty.ridges;
      for (Index j = 0; j < plain.cols; ++j)
        with_ridges_.view()(j, j) = plain(j, j) + goal.penalty.ridge(j);
      is_stale_ = true;
    }
    SmallLasso small{.gram = ridges_.empty() ? plain : with_ridges_.view(),
                     .most_independent = problem().a().rows() + static_cast<Index>(ridges_.size()),
                     .penalty = goal.penalty.slopes,
                     .correlation = goal.penalty.without_ridges(fit.correlation, x_),
                     .x = x_,
                     .is_nonnegative = goal.penalty.is_nonnegative,
                     .noise = fit.doubt};
    if (std::exchange(is_stale_, false)) {
      factor_.clear();
      factor_.append(small.gram, support_of(x_));
    }
    (void)solve_small_lasso(small, factor_, context_.monitor());
    x_ = std::move(small.x);
  }
  context_.broadcast(x_);
  return true;
}

}  // namespace infimum::l1
