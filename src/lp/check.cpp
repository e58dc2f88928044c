// Every measure is relative to the data of its own row or column, so that rescaling a model cannot
// turn a wrong answer into an accepted one. docs/checking.md gives the formulas.
#include "lp/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <string_view>

namespace infimum {
namespace {

/// A sum may be off by tolerance × this × the sum of its terms' magnitudes: at the default
/// tolerance, 1e-11 of them, which is what cancellation in double precision calls for.
constexpr double kCancellationShare = 1e-5;
/// A ray is exact for a matrix whose entries differ from the model's by tolerance × this.
constexpr double kRayShare = 1e-3;
/// A ray's margin must exceed this share of the terms that make it up, or it is rounding.
constexpr double kLeastRayMargin = 1e-13;

/// A sum in extended precision, with the sum of its terms' magnitudes.
struct Sum {
  long double total = 0;
  double magnitude = 0;

  void add(double a, double b) {
    total += static_cast<long double>(a) * b;
    magnitude += std::abs(a * b);
  }
  [[nodiscard]] double value() const { return static_cast<double>(total); }
};

bool is_finite_bound(double bound) {
  return std::abs(bound) < kInfiniteBound;
}

/// Columns and rows alike are bounded variables: first the columns, then the row activities.
class Variables {
 public:
  explicit Variables(const LinearProgram& lp) : lp_(lp), largest_(count(), 0.0) {
    const SparseMatrix& a = lp.matrix;
    for (Index j = 0; j < a.cols; ++j) {
      double in_column = 0;
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
        double& in_row = largest_[a.cols + a.index[k]];
        in_row = std::max(in_row, std::abs(a.value[k]));
        in_column = std::max(in_column, std::abs(a.value[k]));
      }
      largest_[j] = in_column;
    }
  }

  [[nodiscard]] Index count() const { return lp_.cols() + lp_.rows(); }
  [[nodiscard]] double lower(Index v) const { return pick(lp_.col_lower, lp_.row_lower, v); }
  [[nodiscard]] double upper(Index v) const { return pick(lp_.col_upper, lp_.row_upper, v); }
  /// 1, or a row's largest coefficient if that is smaller.
  [[nodiscard]] double primal_unit(Index v) const {
    return v < lp_.cols() || largest_[v] == 0 ? 1 : std::min(largest_[v], 1.0);
  }
  /// At most 1: a column's largest coefficient, or the inverse of a row's.
  [[nodiscard]] double dual_unit(Index v) const {
    return v < lp_.cols() ? std::min(largest_[v], 1.0) : 1 / std::max(largest_[v], 1.0);
  }
  [[nodiscard]] std::string name(Index v) const {
    return v < lp_.cols() ? "column " + lp_.col_name(v) : "row " + lp_.row_name(v - lp_.cols());
  }
  template <class Value>
  [[nodiscard]] Value pick(const std::vector<Value>& of_cols, const std::vector<Value>& of_rows,
                           Index v) const {
    return v < lp_.cols() ? of_cols[v] : of_rows[v - lp_.cols()];
  }

  /// (x, Ax).
  [[nodiscard]] std::vector<Sum> primal(std::span<const double> x) const {
    const SparseMatrix& a = lp_.matrix;
    std::vector<Sum> sums(count());
    for (Index j = 0; j < a.cols; ++j) {
      if (x[j] == 0) continue;
      sums[j].add(1, x[j]);
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
        sums[a.cols + a.index[k]].add(a.value[k], x[j]);
      }
    }
    return sums;
  }

  /// Entry v of (cost_weight × cost - Aᵀy, y).
  [[nodiscard]] Sum dual(std::span<const double> y, double cost_weight, Index v) const {
    const SparseMatrix& a = lp_.matrix;
    Sum sum;
    if (v >= a.cols) {
      sum.add(1, y[v - a.cols]);
      return sum;
    }
    sum.add(cost_weight, lp_.cost[v]);
    for (Index k = a.start[v]; k < a.start[v + 1]; ++k) sum.add(-a.value[k], y[a.index[k]]);
    return sum;
  }

 private:
  const LinearProgram& lp_;
  std::vector<double> largest_;
};

/// The largest of some errors, and where it is.
struct Worst {
  double error = 0;
  Index variable = 0;
  std::string_view fault;

  void note(double candidate, Index v, std::string_view what) {
    if (candidate > error) *this = {candidate, v, what};
    if (std::isnan(candidate)) *this = {kInfinity, v, what};
  }
};

class Checker {
 public:
  Checker(const LinearProgram& lp, const LpSolution& solution, double tolerance)
      : lp_(lp),
        solution_(solution),
        tolerance_(tolerance),
        sign_(lp.sense == Sense::minimize ? 1 : -1),
        variables_(lp) {}

  LpEvidence run() {
    switch (solution_.status) {
      case Status::optimal:
        if (check_point()) check_duals();
        break;
      case Status::infeasible:
        check_dual_ray();
        break;
      case Status::unbounded:
        if (check_point()) check_primal_ray();
        break;
      default:
        fail(fmt::format("the status {} is no answer", to_string(solution_.status)));
    }
    evidence_.passed = evidence_.failure.empty();
    return evidence_;
  }

 private:
  void fail(const std::string& why) {
    if (evidence_.failure.empty()) evidence_.failure = why;
  }

  double judge(const Worst& worst, double limit) {
    if (worst.error > limit) {
      fail(fmt::format("{} {} (relative error {:.2e})", variables_.name(worst.variable),
                       worst.fault, worst.error));
    }
    return worst.error;
  }

  bool usable(const std::vector<double>& values, std::string_view name, Index size) {
    if (std::ssize(values) != size) {
      fail(fmt::format("{} has {} entries, but needs {}", name, values.size(), size));
      return false;
    }
    if (!std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); })) {
      fail(fmt::format("{} is not finite", name));
      return false;
    }
    return true;
  }

  [[nodiscard]] double primal_error(Index v, double difference, double reference) const {
    return difference / (variables_.primal_unit(v) + std::abs(reference) +
                         kCancellationShare * point_[v].magnitude);
  }

  bool check_point() {
    const std::vector<double>& stated = solution_.row_activity;
    if (!usable(solution_.x, "x", lp_.cols())) return false;
    if (!stated.empty() && !usable(stated, "row_activity", lp_.rows())) return false;
    point_ = variables_.primal(solution_.x);
    Worst worst;
    for (Index v = 0; v < variables_.count(); ++v) {
      const double value = point_[v].value();
      const double lower = variables_.lower(v);
      const double upper = variables_.upper(v);
      if (is_finite_bound(lower)) {
        worst.note(primal_error(v, lower - value, lower), v, "is below its lower bound");
      }
      if (is_finite_bound(upper)) {
        worst.note(primal_error(v, value - upper, upper), v, "is above its upper bound");
      }
      if (v >= lp_.cols() && !stated.empty()) {
        worst.note(primal_error(v, std::abs(stated[v - lp_.cols()] - value), value), v,
                   "has another activity than stated");
      }
    }
    evidence_.primal_residual = judge(worst, tolerance_);
    return true;
  }

  [[nodiscard]] Sum cost_times(std::span<const double> x) const {
    Sum sum;
    for (Index j = 0; j < lp_.cols(); ++j) sum.add(lp_.cost[j], x[j]);
    return sum;
  }

  /// 1, or the largest cost if that is smaller.
  [[nodiscard]] double cost_unit() const {
    double largest = 0;
    for (const double cost : lp_.cost) largest = std::max(largest, std::abs(cost));
    return largest > 0 ? std::min(largest, 1.0) : 1.0;
  }

  /// The gap is Σ |dual × distance to the bound that its sign points at|: no term can hide another.
  void check_duals() {
    const std::vector<double>& stated = solution_.reduced_costs;
    if (!usable(solution_.y, "y", lp_.rows())) return;
    if (!stated.empty() && !usable(stated, "reduced_costs", lp_.cols())) return;
    const double unit = cost_unit();
    Worst worst;
    double gap = 0;
    for (Index v = 0; v < variables_.count(); ++v) {
      const Sum dual = variables_.dual(solution_.y, 1, v);
      const bool is_col = v < lp_.cols();
      const double scale = std::numeric_limits<double>::min() + unit * variables_.dual_unit(v) +
                           (is_col ? std::abs(lp_.cost[v]) : 0) +
                           kCancellationShare * dual.magnitude;
      const double size = std::abs(dual.value());
      const double bound = sign_ * dual.value() > 0 ? variables_.lower(v) : variables_.upper(v);
      const double value = point_[v].value();
      if (!is_finite_bound(bound)) worst.note(size / scale, v, "has a dual of the wrong sign");
      // Rounding in a dual must not be magnified by a distant bound.
      const bool is_rounding = size <= tolerance_ * kCancellationShare * (scale + dual.magnitude);
      if (is_finite_bound(bound) && !is_rounding) gap += size * std::abs(value - bound);
      if (is_col && !stated.empty()) {
        worst.note(std::abs(stated[v] - dual.value()) / (scale + size), v,
                   "has another reduced cost than stated");
      }
    }
    evidence_.dual_residual = judge(worst, tolerance_);
    check_objective(gap, unit);
    if (!solution_.basis.empty()) check_basis();
  }

  void check_objective(double gap, double unit) {
    Sum objective = cost_times(solution_.x);
    objective.add(1, lp_.offset);
    const double scale =
        unit + std::abs(objective.value()) + kCancellationShare * objective.magnitude;
    evidence_.gap = gap / scale;
    if (!(evidence_.gap <= tolerance_)) {
      fail(fmt::format("the duality gap is {:.2e} of the objective", evidence_.gap));
    }
    if (!(std::abs(solution_.objective - objective.value()) <= tolerance_ * scale)) {
      fail(fmt::format("the objective is stated as {}, but x gives {}", solution_.objective,
                       objective.value()));
    }
  }

  /// The basis has the right size, and its nonbasic variables are where it says.
  void check_basis() {
    const Basis& basis = solution_.basis;
    if (std::ssize(basis.cols) != lp_.cols() || std::ssize(basis.rows) != lp_.rows()) {
      fail("the basis belongs to a model of another size");
      return;
    }
    Index basic = 0;
    Worst worst;
    for (Index v = 0; v < variables_.count(); ++v) {
      const BasisStatus status = variables_.pick(basis.cols, basis.rows, v);
      if (status == BasisStatus::basic) {
        ++basic;
        continue;
      }
      double place = 0;
      if (status == BasisStatus::at_lower) place = variables_.lower(v);
      if (status == BasisStatus::at_upper) place = variables_.upper(v);
      worst.note(primal_error(v, std::abs(point_[v].value() - place), place), v,
                 "is not where the basis puts it");
    }
    judge(worst, tolerance_);
    if (basic != lp_.rows()) {
      fail(fmt::format("the basis has {} basic entries for {} rows", basic, lp_.rows()));
    }
  }

  void judge_ray(const Worst& worst, const Sum& margin, std::string_view no_proof) {
    evidence_.ray_residual = judge(worst, tolerance_ * kRayShare);
    evidence_.ray_margin = margin.magnitude > 0 ? margin.value() / margin.magnitude : 0;
    if (!(evidence_.ray_margin > kLeastRayMargin + worst.error)) fail(std::string(no_proof));
  }

  /// With d = (-Aᵀw, w), every point has d·(x, Ax) = 0. If the bounds keep that sum above zero,
  /// no point meets them.
  void check_dual_ray() {
    if (!usable(solution_.dual_ray, "the dual ray", lp_.rows())) return;
    Worst worst;
    Sum least;
    for (Index v = 0; v < variables_.count(); ++v) {
      if (variables_.lower(v) > variables_.upper(v)) {
        evidence_.ray_margin = 1;
        return;
      }
      const Sum dual = variables_.dual(solution_.dual_ray, 0, v);
      if (dual.magnitude == 0) continue;
      const double bound = dual.total > 0 ? variables_.lower(v) : variables_.upper(v);
      const double share = std::abs(dual.value()) / dual.magnitude;
      if (!is_finite_bound(bound)) {
        worst.note(share, v, "needs a bound that it lacks for the ray to hold");
      } else if (share > kLeastRayMargin || dual.total * bound > 0) {
        least.add(dual.value(), bound);
        least.magnitude += (dual.magnitude - std::abs(dual.value())) * std::abs(bound);
      }
    }
    judge_ray(worst, least, "the ray does not prove infeasibility");
  }

  void check_primal_ray() {
    if (!usable(solution_.primal_ray, "the primal ray", lp_.cols())) return;
    const std::vector<Sum> direction = variables_.primal(solution_.primal_ray);
    Worst worst;
    for (Index v = 0; v < variables_.count(); ++v) {
      const Sum& move = direction[v];
      if (move.magnitude == 0) continue;
      if (is_finite_bound(move.total > 0 ? variables_.upper(v) : variables_.lower(v))) {
        worst.note(std::abs(move.value()) / move.magnitude, v, "meets a bound along the ray");
      }
    }
    Sum gain = cost_times(solution_.primal_ray);
    gain.total *= -sign_;
    judge_ray(worst, gain, "the ray does not improve the objective");
  }

  const LinearProgram& lp_;
  const LpSolution& solution_;
  double tolerance_;
  double sign_;
  Variables variables_;
  std::vector<Sum> point_;
  LpEvidence evidence_;
};

}  // namespace

LpEvidence lp::check_valid(const LinearProgram& lp, const LpSolution& solution, double tolerance) {
  return Checker(lp, solution, tolerance).run();
}

LpEvidence check(const LinearProgram& lp, const LpSolution& solution, double tolerance) {
  validate(lp);
  return lp::check_valid(lp, solution, tolerance);
}

}  // namespace infimum
