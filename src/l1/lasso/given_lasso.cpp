#include "l1/lasso/given_lasso.hpp"

#include <fmt/core.h>

#include "base/random.hpp"
#include "infimum/error.hpp"
#include "l1/extended/long_products.hpp"

namespace infimum::l1 {
namespace {

/// Least squares fit exactly if the residual is below this share of b's norm about its mean, or,
/// without an intercept, the second share of the whole norm.
constexpr double kExactFit = 1e-10;
constexpr double kExactMean = 16 * kEpsilon;
/// The rounding of a mean shows in a deviation that is below this share of it.
constexpr double kCancellingShare = 1e-6;
/// The squares in a smaller norm may have vanished.
constexpr double kLeastNorm = 1e-140;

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

double careful_norm(In values, bool is_about_mean) {
  return is_about_mean ? norm_about_mean(values) : long_norm(lengthened(values)).high;
}

/// Zero for the columns of zeros, and almost surely for no others.
Vector random_correlations(const Design& a) {
  Random random;
  Vector probe(a.rows());
  for (double& entry : probe) entry = 1 + random.fraction();
  return a.multiply_transposed(probe);
}

}  // namespace

GivenLasso::GivenLasso(const L1Context& context, const Matrix& matrix, In given_b,
                       const LassoOptions& options, bool is_unpenalised)
    : a(make_design(matrix, static_cast<Index>(given_b.size()), context)),
      unit(checked_scale(given_b, "b")),
      b(times(1 / unit, given_b)),
      tolerance(options.tolerance),
      has_intercept(options.intercept),
      has_exact_norms(options.standardize || a->has_quick_norms()),
      weights(checked_weights(options, a->cols())),
      b_rounding_(kEpsilon * norm(b)),
      exact_fit_(
          std::max(kExactFit * norm_about_mean(b), has_intercept ? 0 : kExactMean * norm(b))) {
  measure_columns();
  for (Index j = 0; j < a->cols(); ++j) {
    if (norms[j] == 0 || weights[j] == kInfinite) {
      weights[j] = kInfinite;
    } else if (is_unpenalised || weights[j] == 0) {
      weights[j] = 0;
    } else if (options.standardize && norms[j] <= kEpsilon * sizes[j]) {
      weights[j] = kInfinite;
      ++nearly_constant;
    } else if (options.standardize) {
      weights[j] *= norms[j] / std::sqrt(a->rows());
    }
  }
}

void GivenLasso::measure_columns() {
  const double rows = a->rows();
  const Vector means =
      has_intercept ? a->multiply_transposed(Vector(b.size(), 1 / rows)) : Vector();
  sizes = norms = roots(checked_norms(*a, means, has_exact_norms).cols);
  const auto offset = [&](Index j) {
    return has_intercept ? std::abs(means[j]) * std::sqrt(rows) : 0;
  };
  std::vector<Index> doubtful;
  Vector probed;
  for (Index j = 0; has_exact_norms && j < a->cols(); ++j) {
    if (norms[j] < kLeastNorm && probed.empty()) probed = random_correlations(*a);
    if (norms[j] < kLeastNorm ? probed[j] != 0 : norms[j] < kCancellingShare * offset(j))
      doubtful.push_back(j);
  }
  for_each_column(*a, doubtful, [&](Index j, In column) {
    sizes[j] = norms[j] = careful_norm(column, has_intercept);
  });
  for (Index j = 0; has_intercept && j < a->cols(); ++j) sizes[j] = std::hypot(norms[j], offset(j));
}

Vector GivenLasso::penalties(double lambda) const {
  Vector result = weights;
  for (double& weight : result) weight = weight == kInfinite ? weight : lambda * weight;
  return result;
}

double GivenLasso::penalty_of(double lambda, In x) const {
  double sum = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (x[j] != 0) sum += weights[j] * std::abs(x[j]);
  }
  return sum == 0 ? 0 : lambda * sum;
}

double GivenLasso::relative_gap(double gap, double objective, double residual_norm) const {
  // An objective that is all residual tends to 0, and no gap is small beside it.
  const bool has_penalty = objective > (1 + tolerance) * residual_norm * residual_norm / 2;
  const bool is_exact_fit = residual_norm <= exact_fit_ && !has_penalty;
  const double forgiven = std::max(b_rounding_, is_exact_fit ? residual_norm : 0);
  const double excess = std::abs(gap) - forgiven * forgiven / 2;
  if (!std::isfinite(excess)) return kInfinite;
  return excess <= 0 ? 0 : excess / objective;
}

LassoResult GivenLasso::result(In x, double intercept, double objective, double gap) const {
  LassoResult result{.objective = objective * unit * unit,
                     .x = times(unit, x),
                     .intercept = intercept * unit,
                     .gap = gap,
                     .dependent_columns = nearly_constant};
  if (!std::isfinite(norm_max(result.x) + result.intercept)) result.gap = kInfinite;
  if (result.gap <= tolerance) result.status = Status::optimal;
  return result;
}

}  // namespace infimum::l1
