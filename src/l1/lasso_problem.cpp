#include "l1/lasso_problem.hpp"

#include <fmt/core.h>

#include <limits>

#include "infimum/error.hpp"

namespace infimum::l1 {
namespace {

/// A column that varies by less than this share of its mean is constant.
constexpr double kConstantShare = 1e-13;
/// An objective below this share of ‖b‖² is an exact fit, whose gap is measured against that.
constexpr double kLeastObjective = 1e-20;

Vector checked_weights(const LassoOptions& options, Index cols) {
  if (options.weights.empty()) return Vector(cols, 1.0);
  if (std::ssize(options.weights) != cols) {
    throw InputError(
        fmt::format("there are {} weights, but A has {} columns", options.weights.size(), cols));
  }
  for (Index j = 0; j < cols; ++j) {
    if (options.weights[j] >= 0) continue;
    throw InputError(
        fmt::format("weight {} is {}, but must be 0 or more", j + 1, options.weights[j]));
  }
  return options.weights;
}

}  // namespace

LassoProblem::LassoProblem(const Job& job, const Matrix& matrix, In b, const LassoOptions& options,
                           bool is_unpenalised)
    : given_(make_design(matrix, static_cast<Index>(b.size()), job)),
      unit_(checked_scale(b, "b")),
      given_b_(times(1 / unit_, b)),
      has_exact_norms_(options.standardize || given_->has_quick_norms()),
      weights_(checked_weights(options, given_->cols())) {
  const double rows = given_->rows();
  const Vector means =
      options.intercept ? given_->multiply_transposed(Vector(b.size(), 1 / rows)) : Vector();
  norms_ = roots(checked_norms(*given_, means, has_exact_norms_).cols);
  std::vector<Index> unpenalised;
  for (Index j = 0; j < given_->cols(); ++j) {
    const double deviation = norms_[j] / std::sqrt(rows);
    const bool is_constant = deviation <= (means.empty() ? 0 : kConstantShare * std::abs(means[j]));
    if (is_constant || weights_[j] == kInfinite) {
      weights_[j] = kInfinite;
    } else if (is_unpenalised || weights_[j] == 0) {
      unpenalised.push_back(j);
      weights_[j] = kInfinite;
    } else if (options.standardize) {
      weights_[j] *= deviation;
    }
  }
  free_ = std::make_unique<FreeColumns>(*given_, options.intercept, unpenalised);
  MappedDesign::RowMap map;
  if (!free_->empty()) map = [columns = free_.get()](Out y) { columns->project_out(y); };
  projected_ = std::make_unique<MappedDesign>(*given_, map);
  b_ = projected_->mapped(given_b_);
}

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

double LassoProblem::penalty_of(double lambda, In x) const {
  double sum = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (x[j] != 0) sum += weights_[j] * std::abs(x[j]);
  }
  return sum == 0 ? 0 : lambda * sum;
}

double LassoProblem::relative_gap(double primal, double dual) const {
  if (primal == 0) return 0;
  return std::abs(primal - dual) / std::max(primal, kLeastObjective * dot(given_b_, given_b_));
}

LassoProblem::Bounds LassoProblem::bounds(double lambda, In x, In residual, In correlation) const {
  const double needed = lambda_of(correlation);
  const double scale = needed > lambda ? lambda / needed : 1;
  const Vector point = projected_->mapped(times(scale, residual));
  const double primal = dot(residual, residual) / 2 + penalty_of(lambda, x);
  const double dual = dot(point, b_) - dot(point, point) / 2;
  return {primal, dual, scale, relative_gap(primal, dual)};
}

LassoResult LassoProblem::result(double lambda, In x, double dual) const {
  Vector whole(x.begin(), x.end());
  double intercept = 0;
  Vector residual = combined(given_b_, -1, given_->multiply(whole));
  if (!free_->empty()) {
    free_->add_fit(residual, whole, intercept);
    if (!std::ranges::equal(whole, x)) residual = combined(given_b_, -1, given_->multiply(whole));
    for (double& value : residual) value -= intercept;
  }
  const double primal = dot(residual, residual) / 2 + penalty_of(lambda, x);
  return {.objective = primal * unit_ * unit_,
          .x = times(unit_, whole),
          .intercept = intercept * unit_,
          .gap = relative_gap(primal, dual)};
}

}  // namespace infimum::l1
