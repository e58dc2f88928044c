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

std::vector<Index> places_of_zeros(In weights) {
  std::vector<Index> places;
  for (Index j = 0; j < std::ssize(weights); ++j) {
    if (weights[j] == 0) places.push_back(j);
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
      weights_(without_zeros(given.weights)),
      free_(*given.a, given.has_intercept, places_of_zeros(given.weights)),
      projected_(*given.a, projection_of(free_)),
      b_(projected_.mapped(given.b)),
      b_size_(norm(given.b)),
      rounding_(std::min(1.0, rounding_of_sum(given.a->rows()) * (1 + free_.condition()))),
      steepest_(lambda_of(given.sizes)) {}

Vector LassoProblem::penalty(double lambda) const {
  Vector penalties = weights_;
  for (double& weight : penalties) weight = weight == kInfinite ? weight : lambda * weight;
  return penalties;
}

double LassoProblem::lambda_of(In correlation) const {
  double lambda = 0;
  for (std::size_t j = 0; j < weights_.size(); ++j)
    lambda = std::max(lambda, std::abs(correlation[j]) / weights_[j]);
  return lambda;
}

double LassoProblem::highest_lambda(In correlation) const {
  const double highest = lambda_of(correlation);
  const double doubt = rounding_ * norm(b_);
  const std::size_t members = std::min(free_.order().size(), b_.size());
  if (doubt * steepest_ <= kHarmlessShift * highest ||
      std::cmp_greater(members, LongBasis::capacity(a())))
    return highest;
  Vector sure(correlation.size());
  for (std::size_t j = 0; j < sure.size(); ++j)
    sure[j] = soft_threshold(correlation[j], doubt * given_.sizes[j]);
  LongBasis basis(*given_.a);
  basis.append_spanning(free_.order());
  return lambda_of(long_correlations(*given_.a, given_.sizes, basis.split(given_.b).rest,
                                     penalty(lambda_of(sure))));
}

LassoProblem::Bounds LassoProblem::bounds(double lambda, In x, In residual, In correlation) const {
  const Vector point = projected_.mapped({residual.begin(), residual.end()});
  const double length = norm(residual);
  const double needed = lambda_of(correlation);
  const double gain = dot(point, b_);
  const double square = dot(point, point);
  // With every rounding error against the bound for side = 1, and in its favour for side = −1.
  const auto scale_for = [&](double side) {
    const double least = needed + side * rounding_ * length * steepest_;
    return least > lambda ? lambda / least : 1;
  };
  const auto dual_for = [&](double side) {
    const double scale = scale_for(side);
    return std::max(0.0, scale * (gain - scale * square / 2 - side * rounding_ * length * b_size_));
  };
  const double primal = length * length / 2 + given_.penalty_of(lambda, x);
  const double dual = dual_for(1);
  return {primal, dual, scale_for(1), given_.relative_gap(primal - dual, primal, length),
          primal <= dual_for(-1)};
}

LassoResult LassoProblem::result(double lambda, In x, double dual) const {
  const Design& a = *given_.a;
  Vector whole(x.begin(), x.end());
  double intercept = 0;
  Vector residual = combined(given_.b, -1, a.multiply(whole));
  if (!free_.empty()) {
    free_.add_fit(residual, whole, intercept);
    if (!std::ranges::equal(whole, x)) residual = combined(given_.b, -1, a.multiply(whole));
    for (double& value : residual) value -= intercept;
  }
  const double penalty = given_.penalty_of(lambda, x);
  const double primal = dot(residual, residual) / 2 + penalty;
  const double longest = norm(residual) + rounding_of_residual(given_.sizes, whole, given_.b);
  const double gap = longest * longest / 2 + penalty - dual;
  return given_.result(whole, intercept, primal, given_.relative_gap(gap, primal, longest));
}

}  // namespace infimum::l1
