#include "lp/presolve/postsolve.hpp"

#include "lp/presolve/postsolve_steps.hpp"

namespace infimum::lp {
namespace {

/// `values` at the indices that they came from, and `fill` elsewhere. They may be missing.
template <class Value>
std::vector<Value> spread(const std::vector<Value>& values, const Postsolve::Origin& origin,
                          Value fill) {
  std::vector<Value> all(origin.total, fill);
  if (values.size() != origin.kept.size()) return all;
  for (std::size_t k = 0; k < values.size(); ++k) all[origin.kept[k]] = values[k];
  return all;
}

}  // namespace

LpSolution Postsolve::restore(const LpSolution& reduced, bool* needs_pivots) const {
  using presolve::Goal;
  const auto map_back = [&](Goal goal, const std::vector<double>& x, const std::vector<double>& y,
                            const Basis& basis) {
    presolve::Answer answer{spread(x, cols_, 0.0),
                            spread(y, rows_, 0.0),
                            {spread(basis.cols, cols_, BasisStatus::basic),
                             spread(basis.rows, rows_, BasisStatus::basic)}};
    presolve::postsolve(stack_, goal, answer);
    return answer;
  };
  const bool has_point = reduced.x.size() == cols_.kept.size();
  const bool has_basis = reduced.basis.cols.size() == cols_.kept.size() &&
                         reduced.basis.rows.size() == rows_.kept.size();

  LpSolution full{.status = reduced.status};
  if (reduced.status == Status::infeasible) {
    full.dual_ray = map_back(Goal::dual_ray, {}, reduced.dual_ray, {}).y;
  } else if (reduced.status == Status::unbounded) {
    full.x = map_back(Goal::point, reduced.x, {}, {}).x;
    full.primal_ray = map_back(Goal::primal_ray, reduced.primal_ray, {}, {}).x;
  } else if (has_point || has_basis) {
    const bool optimal = reduced.status == Status::optimal;
    presolve::Answer answer = optimal ? map_back(has_basis ? Goal::optimum : Goal::interior,
                                                 reduced.x, reduced.y, reduced.basis)
                                      : map_back(Goal::point, reduced.x, {}, reduced.basis);
    if (needs_pivots != nullptr && !answer.is_basis_kept) *needs_pivots = true;
    if (has_point) full.x = std::move(answer.x);
    if (optimal) full.y = std::move(answer.y);
    if (has_basis) full.basis = std::move(answer.basis);
  }
  return full;
}

}  // namespace infimum::lp
