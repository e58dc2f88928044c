#pragma once

#include "lp/barrier/barrier_form.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::lp::barrier {

/// How far a point is from meeting the equations of the form and of its dual.
struct Residuals {
  explicit Residuals(const BarrierForm& form)
      : boxes(form.boxes()),
        rows(form.a.rows),
        costs(form.first_y()),
        terms(form.a.cols + form.a.rows) {}

  void measure(const BarrierForm& form, const Point& point, TaskPool& pool);

  std::vector<double> boxes;  ///< u - v - t.
  std::vector<double> rows;   ///< b - A x - s.
  std::vector<double> costs;  ///< c - Aᵀy less the bounds' duals, by place in a point's values.
  /// By column and then by row: the magnitudes of the terms of its equation, summed.
  std::vector<double> terms;
  double primal = 0;  ///< The largest magnitudes.
  double dual = 0;
  double primal_objective = 0;
  double dual_objective = 0;
  double gap_from_costs = 0;  ///< The part of the objectives' difference that `costs` causes.
  double mu = 0;              ///< The mean product of a variable and its dual.
  /// Of the variables that have duals, and of those: the square of the mean root, which a few
  /// giants do not dominate.
  double mean_value = 0;
  double mean_dual = 0;
};

}  // namespace infimum::lp::barrier
