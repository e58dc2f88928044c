#include "lp/barrier/newton_system.hpp"

#include <cmath>

#include "linalg/sparse/sparse_dot.hpp"
#include "parallel/parallel_for.hpp"

namespace infimum::lp::barrier {
namespace {

constexpr int kMostRefinements = 4;
/// Its square is a little above the rounding error.
constexpr double kFirstEpsilon = 3e-8;
constexpr double kLeastEpsilon = 1e-14;
constexpr double kEpsilonStep = 30;
/// An equation's terms count as at least this share of the mean variable or dual.
constexpr double kTermFloor = 1e-4;
/// The regularisation is in the way once the gap is this many times the sum of the products.
constexpr double kStuckGap = 10;
/// A node's own regularisation falls by this factor, down to this share, whenever the error that it
/// causes is above this share of the largest residual.
constexpr float kRelief = 0.1F;
constexpr float kLeastRelief = 1e-4F;
constexpr double kBlockingShare = 0.3;

struct Largest {
  double value = 0;
  void operator+=(const Largest& other) { value = std::max(value, other.value); }
};

}  // namespace

NewtonSystem::NewtonSystem(const BarrierForm& form, KktSolver& kkt, TaskPool& pool)
    : form_(form),
      kkt_(kkt),
      pool_(pool),
      column_epsilon_(kFirstEpsilon),
      row_epsilon_(kFirstEpsilon),
      inverse_(form.pairs()),
      weight_(form.first_y() + form.a.rows),
      rhs_(weight_.size()),
      error_(form.a.cols + form.a.rows),
      next_error_(error_.size()),
      trial_(error_.size()),
      correction_(error_.size()),
      relief_(error_.size(), 1) {}

/// Where costs span more than 1 / ε, the small ones would be ignored. Stability is then at risk,
/// but the method could not go on otherwise.
void NewtonSystem::adapt_epsilons() {
  const double gap = residuals_->primal_objective - residuals_->dual_objective;
  if (gap <= kStuckGap * residuals_->mu * form_.pairs()) return;
  double& epsilon = residuals_->gap_from_costs > gap / 2 ? column_epsilon_ : row_epsilon_;
  epsilon = std::max(epsilon / kEpsilonStep, kLeastEpsilon);
}

void NewtonSystem::relieve_blocking_nodes(const Point& step, double negligible) {
  const Index cols = form_.a.cols;
  const double* moves = step.values.data() + form_.first_x();
  const double* weight = weight_.data() + form_.first_x();
  const std::span<const double> diagonal = kkt_.diagonal();
  const double most_dual = std::max(kBlockingShare * residuals_->dual, negligible);
  const double most_primal = std::max(kBlockingShare * residuals_->primal, negligible);
  for_each_index(pool_, cols + form_.a.rows, [&, most_dual, most_primal](Index k) {
    const double error = (std::abs(diagonal[k]) - weight[k]) * std::abs(moves[k]);
    if (error > (k < cols ? most_dual : most_primal))
      relief_[k] = std::max(kRelief * relief_[k], kLeastRelief);
  });
}

void NewtonSystem::set_diagonal() {
  const Index cols = form_.a.cols;
  const std::vector<double>& terms = residuals_->terms;
  const double least_dual = kTermFloor * residuals_->mean_dual;
  const double least_value = kTermFloor * residuals_->mean_value;
  double* inverse_terms = trial_.data();
  for_each_index(pool_, cols + form_.a.rows, [&, least_dual, least_value](Index k) {
    inverse_terms[k] = 1 / (terms[k] + (k < cols ? least_dual : least_value));
  });
  const std::span<double> diagonal = kkt_.diagonal();
  for_each_index(pool_, cols + form_.a.rows, [&, least_dual, least_value](Index k) {
    double reach = 0;
    for_each_entry(form_, k, [&](Index other, double entry) {
      reach = std::max(reach, std::abs(entry) * inverse_terms[other]);
    });
    if (reach == 0)
      reach = kTermFloor / (k < cols ? residuals_->mean_value : residuals_->mean_dual);
    const double size = weight_[form_.first_x() + k] +
                        (k < cols ? column_epsilon_ : row_epsilon_) * relief_[k] * reach *
                            (terms[k] + (k < cols ? least_dual : least_value));
    diagonal[k] = k < cols ? -size : size;
  });
}

void NewtonSystem::factor(const Point& point, const Residuals& residuals, const Accuracy& wanted) {
  point_ = &point;
  residuals_ = &residuals;
  has_correction_ = false;
  remove_only(1, 1);
  const double* v = point.values.data();
  const double* z = point.duals.data();
  for_each_index(pool_, form_.pairs(), [&](Index k) {
    inverse_[k] = 1 / v[k];
    weight_[k] = z[k] * inverse_[k];
  });
  for_each_index(pool_, form_.boxes(), [&](Index k) { weight_[form_.boxed[k]] += weight_[k]; });

  double* slack_weight = weight_.data() + form_.boxes();
  double* h = weight_.data() + form_.first_y();
  for_each_index(pool_, form_.slacks,
                 [&](Index i) { h[i] = slack_weight[i] = 1 / slack_weight[i]; });
  adapt_epsilons();
  set_diagonal();
  kkt_.factor({wanted.primal, residuals.mu});
}

/// error = rhs - K solution, and its largest entry as a multiple of what is wanted.
double NewtonSystem::measure_error(const double* solution, const Accuracy& wanted,
                                   std::vector<double>& error) {
  const Index cols = form_.a.cols;
  const double* rhs = rhs_.data() + form_.first_x();
  const double* weight = weight_.data() + form_.first_x();
  const auto dual = total_over<Largest>(pool_, cols, [&](Index j, Largest& largest) {
    error[j] = rhs[j] + weight[j] * solution[j] - dot_column(form_.a, j, solution + cols);
    largest += {std::abs(error[j])};
  });
  const auto primal = total_over<Largest>(pool_, form_.a.rows, [&](Index i, Largest& largest) {
    const Index k = cols + i;
    error[k] = rhs[k] - weight[k] * solution[k] - dot_column(form_.by_row, i, solution);
    largest += {std::abs(error[k])};
  });
  return std::max(primal.value / wanted.primal, dual.value / wanted.dual);
}

void NewtonSystem::refine(double* solution, const Accuracy& wanted) {
  const auto nodes = static_cast<Index>(trial_.size());
  double error = measure_error(solution, wanted, error_);
  for (int round = 0; round < kMostRefinements && error > 1; ++round) {
    kkt_.solve(error_.data(), trial_.data());
    for_each_index(pool_, nodes, [&](Index k) { trial_[k] += solution[k]; });
    const double before = std::exchange(error, measure_error(trial_.data(), wanted, next_error_));
    if (!(error < before)) break;
    for_each_index(pool_, nodes, [&](Index k) {
      solution[k] = trial_[k];
      correction_[k] = error_[k] + (has_correction_ ? correction_[k] : 0);
    });
    has_correction_ = true;
    error_.swap(next_error_);
    if (error > before / 2) break;
  }
}

void NewtonSystem::set_right_hand_side(const double* change) {
  const double* z = point_->duals.data();
  const Residuals& left = *residuals_;
  const Index first_s = form_.boxes();
  const Index pairs = form_.pairs();
  const Index first_y = form_.first_y();
  for_each_index(pool_, first_y - first_s, [&](Index at) {
    const Index k = first_s + at;
    rhs_[k] = k < pairs ? dual_share_ * left.costs[k] - change[k] * inverse_[k]
                        : dual_share_ * left.costs[k];
  });
  for_each_index(pool_, first_s, [&](Index k) {
    rhs_[form_.boxed[k]] += (change[k] - z[k] * primal_share_ * left.boxes[k]) * inverse_[k];
  });
  for_each_index(pool_, form_.a.rows, [&](Index i) {
    rhs_[first_y + i] = primal_share_ * left.rows[i] +
                        (i < form_.slacks ? weight_[first_s + i] * rhs_[first_s + i] : 0);
  });
  if (!has_correction_) return;
  for_each_index(pool_, form_.a.cols + form_.a.rows,
                 [&](Index k) { rhs_[form_.first_x() + k] += correction_[k]; });
}

void NewtonSystem::solve(const std::vector<double>& product_changes, Point& step,
                         const Accuracy* wanted) {
  const double* change = product_changes.data();
  double* dv = step.values.data();
  set_right_hand_side(change);
  kkt_.solve(rhs_.data() + form_.first_x(), dv + form_.first_x());
  const bool is_iterative = kkt_.is_iterative();
  if (wanted != nullptr && !is_iterative) refine(dv + form_.first_x(), *wanted);

  const double* z = point_->duals.data();
  const Residuals& left = *residuals_;
  const Index first_s = form_.boxes();
  const Index pairs = form_.pairs();
  const Index first_y = form_.first_y();
  for_each_index(pool_, form_.slacks, [&](Index i) {
    dv[first_s + i] = is_iterative ? primal_share_ * left.rows[i] -
                                         dot_column(form_.by_row, i, dv + form_.first_x())
                                   : weight_[first_s + i] * (dv[first_y + i] - rhs_[first_s + i]);
  });
  for_each_index(pool_, first_s,
                 [&](Index k) { dv[k] = primal_share_ * left.boxes[k] - dv[form_.boxed[k]]; });
  for_each_index(pool_, pairs,
                 [&](Index k) { step.duals[k] = (change[k] - z[k] * dv[k]) * inverse_[k]; });
  if (is_iterative) meet_dual_equations(step);
}

/// The error of conjugate gradients is a share of a variable's dual. Left in the dual equations it
/// would never shrink, so it goes into the product of the nearer bound.
void NewtonSystem::meet_dual_equations(Point& step) {
  const Index first_s = form_.boxes();
  const Index first_x = form_.first_x();
  const double* dy = step.values.data() + form_.first_y();
  const double* z = point_->duals.data();
  double* dz = step.duals.data();
  double* error = rhs_.data();
  for_each_index(pool_, form_.pairs() - first_s, [&](Index at) {
    const Index k = first_s + at;
    error[k] = dual_share_ * residuals_->costs[k] - dz[k] -
               (k < first_x ? dy[at] : dot_column(form_.a, k - first_x, dy));
  });
  for_each_index(pool_, first_s, [&](Index box) {
    const Index k = form_.boxed[box];
    error[k] += dz[box];
    if (z[box] * inverse_[box] > z[k] * inverse_[k]) dz[box] -= std::exchange(error[k], 0);
  });
  for_each_index(pool_, form_.pairs() - first_s,
                 [&](Index at) { dz[first_s + at] += error[first_s + at]; });
}

}  // namespace infimum::lp::barrier
