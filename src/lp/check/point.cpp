// Checker: is the point feasible?
#include <fmt/core.h>

#include "lp/check/checker.hpp"

namespace infimum::lp::checking {
namespace {

/// A share of a row's terms that rounding in them cannot explain.
constexpr double kPlainViolation = 1e-3;
constexpr double kBigCoefficient = 1e3;

}  // namespace

double Checker::relative_error(Index v, double difference, double reference) const {
  const double share = std::max(kCancellationShare, kSolveShare / tolerance_);
  return difference /
         (variables_.primal_unit(v) + std::abs(reference) + share * point_[v].magnitude());
}

/// The rows are judged with x inside its bounds: a switch that is nearly shut opens no big-M row.
bool Checker::check_point() {
  if (!usable(solution_.x, "x", lp_.cols())) return false;
  std::vector<double> x = solution_.x;
  for (Index j = 0; j < lp_.cols(); ++j) x[j] = inside_bounds(lp_, j, x[j]);
  point_ = variables_.primal(x);

  const bool is_vertex = !solution_.basis.empty();
  const bool is_relative = !is_vertex && solution_.status == Status::optimal && !x.empty();
  findings_.evidence.is_relative = is_relative;
  Worst strict;
  Worst lenient;
  Worst raw;
  double error = 0;
  const auto note = [&](Index v, double violation, double bound, std::string_view fault) {
    if (violation <= 0 || !is_finite_bound(bound)) return;
    const double terms = point_[v].magnitude();
    const double unit = variables_.primal_unit(v);
    const double scale = unit + (is_relative ? std::abs(bound) : 0);
    findings_.violation = std::max(findings_.violation, violation / unit);
    findings_.backward_error =
        std::max(findings_.backward_error, violation / (terms + std::abs(bound)));
    raw.note(violation / scale, v, fault);
    strict.note((violation - kStorageShare * terms) / scale, v, fault);
    lenient.note(
        is_vertex ? (violation - kSolveShare * terms) / unit : relative_error(v, violation, bound),
        v, fault);
    error = std::max(error, violation / (unit + terms));
    violation_ = std::max(violation_, (violation - kSolveShare * terms) / unit);
  };
  SizeRange values{.least = variables_.bounds().least};
  for (Index v = 0; v < variables_.count(); ++v) {
    const double lower = variables_.lower(v);
    const double upper = variables_.upper(v);
    const Sum value = v < lp_.cols() ? Sum(solution_.x[v]) : point_[v];
    note(v, value.slop() - value.minus(lower), lower, "is below its lower bound");
    note(v, value.slop() + value.minus(upper), upper, "is above its upper bound");
    values.most = std::max(values.most, value.magnitude());
  }
  judge(Verdict::rejected, lenient, tolerance_);
  judge(Verdict::doubtful, strict, tolerance_);
  note_error(error, values.spread());
  note_error(0, variables_.costs().spread());
  for (Index j = 0; j < lp_.cols() && findings_.backward_error > kPlainViolation; ++j) {
    const double size = std::abs(x[j]);
    const double coefficient = variables_.largest(j);
    if (coefficient > kBigCoefficient && size < tolerance_ && size * coefficient > tolerance_)
      findings_.may_magnify_violation = true;
  }
  findings_.evidence.primal_residual = raw.error;
  if (raw.error > tolerance_) {
    findings_.needs_rounding = true;
    findings_.evidence.primal_residual = strict.error;
    findings_.point_warning = fmt::format(
        "{} is met only to {:.1e}, since doubles cannot hold its terms more closely",
        variables_.name(raw.variable), raw.error * variables_.primal_unit(raw.variable));
    findings_.evidence.warnings.push_back(findings_.point_warning);
  }
  check_stated_activities();
  return true;
}

void Checker::check_stated_activities() {
  const std::vector<double>& stated = solution_.row_activity;
  if (stated.empty() || !usable(stated, "row_activity", lp_.rows())) return;
  Worst worst;
  for (Index i = 0; i < lp_.rows(); ++i) {
    const Index v = lp_.cols() + i;
    worst.note(relative_error(v, std::abs(point_[v].minus(stated[i])), stated[i]), v,
               "has another activity than stated");
  }
  judge(Verdict::rejected, worst, tolerance_);
}

/// The basis has the right size, and its nonbasic variables are where it says.
void Checker::check_basis() {
  const Basis& basis = solution_.basis;
  if (std::ssize(basis.cols) != lp_.cols() || std::ssize(basis.rows) != lp_.rows()) {
    fail(Verdict::rejected, "the basis belongs to a model of another size");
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
    if (const double distance = std::abs(point_[v].minus(place)); distance != 0) {
      worst.note(relative_error(v, distance, place), v, "is not where the basis puts it");
    }
  }
  judge(Verdict::rejected, worst, tolerance_);
  if (basic != lp_.rows()) {
    fail(Verdict::rejected,
         fmt::format("the basis has {} basic entries for {} rows", basic, lp_.rows()));
  }
}

}  // namespace infimum::lp::checking
