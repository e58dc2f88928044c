#include "lp/exact/corrector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/model/scaling.hpp"
#include "lp/model/working_form.hpp"
#include "lp/simplex/simplex.hpp"
#include "lp/simplex/step_limit.hpp"

namespace infimum::lp::exact {
namespace {

constexpr double kCorrectionTolerance = 1e-9;
/// Bounds or costs with nothing to repair are magnified by this, so that they stay nearly right.
constexpr double kIdleMagnification = 1e3;
constexpr double kMostMagnification = 1e200;
/// After magnification, more room than this is as good as infinite, and so is a larger cost.
constexpr double kOutOfReach = 1e13;

double magnification(double largest_error) {
  return largest_error > 0 ? std::min(1 / largest_error, kMostMagnification) : kIdleMagnification;
}

}  // namespace

Corrector::Corrector(const LinearProgram& lp, const Program& program, Monitor& monitor,
                     Effort& effort)
    : program_(program), monitor_(monitor), effort_(effort) {
  SparseMatrix& a = shifted_.matrix = working_form(lp).matrix;
  for (Index i = 0; i < a.rows; ++i) {
    a.index.push_back(i);
    a.value.push_back(-1);
    a.start.push_back(a.nonzeros() + 1);
  }
  a.cols += a.rows;
  shifted_.cost = shifted_.col_lower = shifted_.col_upper = std::vector(a.cols, 0.0);
  shifted_.row_lower = shifted_.row_upper = std::vector(a.rows, 0.0);
  LpSolution ones{.x = std::vector(a.cols, 1.0)};
  Scaling(shifted_).undo(ones);
  units_ = std::move(ones.x);
}

void Corrector::shift_bounds(const Vertex& vertex, bool phase_one) {
  const FractionVector& point = vertex.point();
  double largest = 0;
  for (Index v = 0; v < program_.variables(); ++v) {
    const auto room = [&](const Bound& bound, double none) {
      if (!bound || vertex.statuses()[v] == BasisStatus::at_zero) return none;
      return -point.excess(v, *bound).roughly_over(point.shared) / units_[v];
    };
    double& lower = shifted_.col_lower[v] = room(program_.lower[v], -kInfinity);
    double& upper = shifted_.col_upper[v] = room(program_.upper[v], kInfinity);
    largest = std::max({largest, lower, -upper});
    if (!phase_one || vertex.violation(v) == 0) continue;
    if (vertex.violation(v) > 0) {
      lower = std::exchange(upper, kInfinity);
    } else {
      upper = std::exchange(lower, -kInfinity);
    }
  }
  const double factor = magnification(largest);
  for (std::vector<double>* bounds : {&shifted_.col_lower, &shifted_.col_upper}) {
    for (double& bound : *bounds) {
      bound *= factor;
      if (std::abs(bound) > kOutOfReach) bound = std::copysign(kInfinity, bound);
    }
  }
}

void Corrector::shift_costs(const Vertex& vertex) {
  const FractionVector& reduced = vertex.reduced_costs();
  double largest = 0;
  for (Index v = 0; v < program_.variables(); ++v) {
    shifted_.cost[v] = reduced.entries[v].roughly_over(reduced.shared) * units_[v];
    if (vertex.can_improve(v)) largest = std::max(largest, std::abs(shifted_.cost[v]));
  }
  const double factor = magnification(largest);
  for (double& cost : shifted_.cost) cost = std::clamp(cost * factor, -kOutOfReach, kOutOfReach);
}

Corrector::Advice Corrector::advise(const Vertex& vertex, bool phase_one) {
  shift_bounds(vertex, phase_one);
  shift_costs(vertex);
  const auto is_sound = [](double lower, double upper) {
    return lower <= upper && lower < kInfinity && upper > -kInfinity;
  };
  if (!std::ranges::equal(shifted_.col_lower, shifted_.col_upper, is_sound) ||
      std::ranges::any_of(shifted_.cost, [](double cost) { return std::isnan(cost); })) {
    return {Status::numerical_trouble, vertex.statuses()};
  }
  const Basis start{vertex.statuses(), std::vector(program_.rows, BasisStatus::at_lower)};
  StepLimit limit(program_.variables());
  monitor_.set_objective_factor(Progress::kUnknown);
  const std::int64_t before = monitor_.iterations();
  LpSolution solution = solve_simplex(shifted_,
                                      {.primal_tolerance = kCorrectionTolerance,
                                       .dual_tolerance = kCorrectionTolerance,
                                       .negligible_infeasibility = kCorrectionTolerance,
                                       .start = &start,
                                       .is_nearly_optimal = true,
                                       .stop_callback = &limit},
                                      monitor_);
  if (!is_definite(solution.status) && solution.status != Status::numerical_trouble) {
    throw Halt{solution.status};
  }
  effort_.spend((monitor_.iterations() - before) * shifted_.matrix.nonzeros());

  Advice advice{solution.status, std::move(solution.basis.cols)};
  double fastest = 0;
  for (Index v = 0; v < program_.variables(); ++v) {
    BasisStatus& status = advice.statuses[v];
    if (v >= program_.cols && solution.basis.rows[v - program_.cols] == BasisStatus::basic) {
      status = BasisStatus::basic;
    }
    if (status == BasisStatus::basic) continue;
    if (phase_one && vertex.violation(v) != 0) {
      status = vertex.violation(v) > 0 ? BasisStatus::at_upper : BasisStatus::at_lower;
    }
    if (solution.status == Status::unbounded && std::abs(solution.primal_ray[v]) > fastest) {
      fastest = std::abs(solution.primal_ray[v]);
      advice.ray_variable = v;
    }
  }
  // Halted factors may leave a row's two unit columns both basic.
  if (std::ranges::count(advice.statuses, BasisStatus::basic) != program_.rows) {
    return {Status::numerical_trouble, vertex.statuses()};
  }
  return advice;
}

}  // namespace infimum::lp::exact
