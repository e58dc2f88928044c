#include "l1/lasso/given_lasso.hpp"

#include <fmt/core.h>

#include "base/random.hpp"
#include "infimum/error.hpp"
#include "l1/accuracy.hpp"
#include "l1/checked_vectors.hpp"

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

Vector checked_row_scales(const Vector& weights, Index rows) {
  if (weights.empty()) return {};
  require_size(weights, "sample weights", rows, "rows");
  double total = 0;
  for (Index i = 0; i < rows; ++i) {
    total += weights[i];
    if (weights[i] >= 0 && weights[i] < kInfinite) continue;
    throw InputError(fmt::format("sample weight {} is {}, but must be finite, and 0 or more", i + 1,
                                 weights[i]));
  }
  if (total == 0) throw InputError("all sample weights are zero");
  if (!std::isnormal(total))
    throw InputError(fmt::format("the sample weights add up to {}; rescale them", total));
  return roots(weights);
}

MappedDesign::RowMap scaling_by(In scales) {
  if (scales.empty()) return {};
  return [scales](Out y) {
    for (std::size_t i = 0; i < y.size(); ++i) y[i] *= scales[i];
  };
}

/// With zeros in the rows that do not count, whose size must not matter.
Vector counted_part(In b, In scales) {
  checked_scale(b, "b");
  Vector part(b.begin(), b.end());
  for (std::size_t i = 0; i < scales.size(); ++i) part[i] = scales[i] > 0 ? part[i] : 0;
  return part;
}

/// Zero for the columns of zeros, and almost surely for no others.
Vector random_correlations(const Design& a) {
  Random random;
  Vector probe(a.rows());
  for (double& entry : probe) entry = 1 + random.fraction();
  return a.multiply_transposed(probe);
}

}  // namespace

GivenLasso::GivenLasso(const L1Context& context, const Matrix& given_a, In given_b,
                       const LassoOptions& options, bool is_unpenalised)
    : matrix(make_design(given_a, static_cast<Index>(given_b.size()), context)),
      sparse(given_a.index() == 1 ? std::get<1>(given_a).get() : nullptr),
      is_dense(std::holds_alternative<DenseArray>(given_a)),
      scales(checked_row_scales(options.sample_weights, matrix->rows())),
      constant(scales.empty() ? Vector(given_b.size(), 1.0) : scales),
      a(*matrix, scaling_by(scales)),
      unit(checked_scale(a.mapped(counted_part(given_b, scales)), "b times its sample weights")),
      plain_b(times(1 / unit, counted_part(given_b, scales))),
      b(a.mapped(plain_b)),
      b_size(norm(b)),
      start(checked_start(options.start, a.cols(), unit)),
      tolerance(Accuracy(*matrix, options.tolerance).tolerance),
      l1_ratio(options.l1_ratio),
      is_nonnegative(options.nonnegative),
      has_intercept(options.intercept),
      has_exact_norms(options.standardize || matrix->has_quick_norms()),
      weights(checked_weights(options.weights, a.cols())),
      exact_fit_(std::max(kExactFit * norm_about_mean(plain_b, scales),
                          has_intercept ? 0 : kExactMean * b_size)) {
  measure_columns();
  settle_weights(options.standardize, is_unpenalised);
}

void GivenLasso::measure_columns() {
  const double length = norm(constant);
  const Vector means = has_intercept
                           ? a.multiply_transposed(times(1 / dot(constant, constant), constant))
                           : Vector();
  sizes = norms = roots(checked_column_squares(*matrix, means, scales, has_exact_norms));
  const auto offset = [&](Index j) { return has_intercept ? std::abs(means[j]) * length : 0; };
  std::vector<Index> doubtful;
  Vector probed;
  for (Index j = 0; has_exact_norms && j < a.cols(); ++j) {
    if (norms[j] < kLeastNorm && probed.empty()) probed = random_correlations(a);
    if (norms[j] < kLeastNorm ? probed[j] != 0 : norms[j] < kCancellingShare * offset(j))
      doubtful.push_back(j);
  }
  for_each_column(*matrix, doubtful, [&](Index j, In column) {
    sizes[j] = norms[j] = has_intercept ? norm_about_mean(column, scales)
                                        : long_norm(long_matrix().column(j, column)).high;
  });
  for (Index j = 0; has_intercept && j < a.cols(); ++j) sizes[j] = std::hypot(norms[j], offset(j));
}

void GivenLasso::settle_weights(bool is_standardised, bool is_unpenalised) {
  const double length = norm(constant);
  if (l1_ratio < 1 && !is_unpenalised) ridge_weights_.resize(a.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    if (norms[j] == 0 || weights[j] == kInfinite) {
      weights[j] = kInfinite;
    } else if (is_unpenalised || weights[j] == 0) {
      weights[j] = 0;
    } else if (is_standardised && norms[j] <= kEpsilon * sizes[j]) {
      weights[j] = kInfinite;
      ++nearly_constant;
    } else {
      const double deviation = is_standardised ? norms[j] / length : 1;
      weights[j] *= deviation;
      if (!ridge_weights_.empty()) ridge_weights_[j] = weights[j] * deviation;
    }
  }
}

Penalty GivenLasso::penalty(double lambda) const {
  // The ridge, like the loss, is quadratic, so it takes the caller's lambda.
  Penalty result{weights, times((1 - l1_ratio) * (lambda * unit), ridge_weights_), is_nonnegative};
  const double factor = l1_ratio * lambda;
  if (std::isnormal(factor)) {
    for (double& slope : result.slopes) slope *= factor;
  } else {
    for (double& slope : result.slopes)
      slope = slope == kInfinite || slope == 0 ? slope : factor * slope;
  }
  return result;
}

LongMatrix GivenLasso::long_matrix(Vector ridges) const {
  return {*matrix, scales, roots(std::move(ridges))};
}

double GivenLasso::relative_gap(double gap, double objective, double residual_norm) const {
  // An objective that is all residual tends to 0, and no gap is small beside it.
  const bool has_penalty = objective > (1 + tolerance) * residual_norm * residual_norm / 2;
  const bool is_exact_fit = residual_norm <= exact_fit_ && !has_penalty;
  const double forgiven = std::max(kEpsilon * b_size, is_exact_fit ? residual_norm : 0);
  const double excess = std::abs(gap) - forgiven * forgiven / 2;
  if (!std::isfinite(excess)) return kInfinite;
  return excess <= 0 ? 0 : excess / objective;
}

LassoResult GivenLasso::result(In x, double intercept, double objective, double gap) const {
  LassoResult result{.objective = objective * unit * unit,
                     .x = Vector(x.size()),
                     .intercept = intercept * unit,
                     .gap = gap,
                     .dependent_columns = nearly_constant,
                     .tolerance = tolerance};
  if (!std::isfinite(result.intercept)) result.gap = kInfinite;
  for (const Index j : support_of(x)) {
    result.x[j] = unit * x[j];
    if (!std::isfinite(result.x[j]) || (is_nonnegative && x[j] < 0)) result.gap = kInfinite;
  }
  if (result.gap <= tolerance) result.status = Status::optimal;
  return result;
}

}  // namespace infimum::l1
