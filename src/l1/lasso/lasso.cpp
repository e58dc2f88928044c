#include "infimum/lasso.hpp"

#include <optional>
#include <utility>

#include "l1/lasso/lambda_path.hpp"
#include "l1/lasso/lasso_solver.hpp"

namespace infimum::l1 {
namespace {

std::vector<LassoResult> solve_path(const Matrix& a, In b, const Lambdas& lambdas,
                                    const LassoOptions& options, const Control& control) {
  const auto unstarted = [&] {
    Vector weighted(b.begin(), b.end());
    for (std::size_t i = 0; i < std::min(options.sample_weights.size(), b.size()); ++i)
      weighted[i] *= options.sample_weights[i];
    return LassoResult{.objective = dot(weighted, b) / 2,
                       .x = Vector(cols_of(a)),
                       .gap = 1,
                       .method = options.method};
  };
  return follow_lambdas<LassoSolver>(lambdas, options, control, unstarted, a, b);
}

}  // namespace
}  // namespace infimum::l1

namespace infimum {

LassoResult lasso(const Matrix& a, std::span<const double> b, double lambda,
                  const LassoOptions& options, const Control& control) {
  return l1::solve_path(a, b, l1::In(&lambda, 1), options, control).front();
}

std::vector<LassoResult> lasso_path(const Matrix& a, std::span<const double> b,
                                    std::span<const double> lambdas, const LassoOptions& options,
                                    const Control& control) {
  return l1::solve_path(a, b, lambdas, options, control);
}

std::vector<LassoResult> lasso_path(const Matrix& a, std::span<const double> b, Index count,
                                    const LassoOptions& options, const Control& control) {
  return l1::solve_path(a, b, count, options, control);
}

}  // namespace infimum
