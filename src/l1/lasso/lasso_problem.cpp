#include "l1/lasso/lasso_problem.hpp"

#include <utility>

#include "l1/extended/long_basis.hpp"

namespace infimum::l1 {
namespace {

/// Rounding may move the start of a path by this share.
constexpr double kHarmlessShift = 1e-9;

Vector without_zeros(Vector weights) {
  std::ranges::replace(weights, 0.0, kInfinite);
  return weights;
}

std::vector<Index> unpenalised_columns(const GivenLasso& given, bool are_free) {
  std::vector<Index> places;
  for (Index j = 0; j < given.a.cols(); ++j) {
    if (given.weights[j] == 0 && given.is_free(j) == are_free) places.push_back(j);
  }
  return places;
}

MappedDesign::RowMap projection_of(const FreeColumns& free) {
  if (free.empty()) return {};
  return [&free](Out y) { free.project_out(y); };
}

}  // namespace

LassoProblem::LassoProblem(const GivenLasso& given)
    : given_(given),
      free_(given.a, given.has_intercept, unpenalised_columns(given, true), given.constant),
      one_sided_(unpenalised_columns(given, false)),
      projected_(given.a, projection_of(free_)),
      b_(projected_.mapped(given.b)),
      unit_slopes_(without_zeros(given.penalty(1).slopes)),
      rounding_(std::min(1.0, rounding_of_sum(given.a.rows()) * (1 + free_.condition()))),
      at_zero_(fit_of(b_)) {}

Penalty LassoProblem::penalty(double lambda) const {
  Penalty result = given_.penalty(lambda);
  for (const Index j : free_.order()) {
    if (j != kIntercept) result.slopes[j] = kInfinite;
  }
  return result;
}

double LassoProblem::lambda_of(In correlation) const {
  double lambda = 0;
  for (std::size_t j = 0; j < unit_slopes_.size(); ++j) {
    const double pull = given_.is_nonnegative ? correlation[j] : std::abs(correlation[j]);
    if (!(pull <= lambda * unit_slopes_[j])) lambda = std::max(lambda, pull / unit_slopes_[j]);
  }
  return lambda;
}

double LassoProblem::highest_lambda() const {
  const Vector& correlation = at_zero_.correlation;
  const double highest = lambda_of(correlation);
  const double doubt = rounding_ * norm(b_);
  const std::size_t members = std::min(free_.order().size(), b_.size());
  if (doubt * lambda_of(given_.sizes) <= kHarmlessShift * highest ||
      std::cmp_greater(members, LongBasis::capacity(a())))
    return highest;
  Vector sure(correlation.size());
  for (std::size_t j = 0; j < sure.size(); ++j)
    sure[j] = soft_threshold(correlation[j], doubt * given_.sizes[j]);
  LongBasis basis(given_.long_matrix());
  basis.append_spanning(free_.order());
  return lambda_of(long_correlations(basis.matrix(), given_.sizes, basis.split(given_.plain_b).rest,
                                     penalty(lambda_of(sure)).slopes));
}

Vector LassoProblem::residual_of(In x) const {
  return projected_.mapped(combined(b_, -1, given_.image_of(x)));
}

Fit LassoProblem::fit_of(In residual) const {
  const Vector point = projected_.mapped({residual.begin(), residual.end()});
  return {norm(point), dot(point, b_), given_.a.multiply_transposed(point),
          rounding_ * norm(residual), given_.b_size};
}

LassoResult LassoProblem::result(const Penalty& penalty, In x, double dual) const {
  Vector whole(x.begin(), x.end());
  double intercept = 0;
  Vector residual = combined(given_.b, -1, given_.image_of(whole));
  if (!free_.empty()) {
    free_.add_fit(residual, whole, intercept);
    if (!std::ranges::equal(whole, x)) residual = combined(given_.b, -1, given_.image_of(whole));
    add(residual, -intercept, given_.constant);
  }
  const double cost = penalty.of(x);
  const double primal = dot(residual, residual) / 2 + cost;
  const double longest = norm(residual) + rounding_of_residual(given_.sizes, whole, given_.b);
  const double gap = longest * longest / 2 + cost - dual;
  return given_.result(whole, intercept, primal, given_.relative_gap(gap, primal, longest));
}

}  // namespace infimum::l1
