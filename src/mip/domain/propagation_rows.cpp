#include "mip/domain/propagation_rows.hpp"

#include <algorithm>
#include <numeric>

namespace infimum::mip {
namespace {

/// What the data and presolve may have left in the right-hand side, as a share of it.
constexpr double kSideRounding = 1e-9;
/// Makes up for the rounding to a float.
constexpr double kSpanMargin = 1 + 1e-7;

}  // namespace

PropagationRows::PropagationRows(const Model& source) : model(source) {
  Inequality objective;
  objective.rhs = kInfinity;
  for (Index j = 0; j < model.cols(); ++j) {
    if (model.lp.cost[j] != 0) objective.add(j, model.lp.cost[j]);
  }
  add(objective);
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.lp.row_upper[i] < kInfinity) add(model.inequality(i, 1));
    if (model.lp.row_lower[i] > -kInfinity) add(model.inequality(i, -1));
  }
  side_start_.resize(2 * static_cast<std::size_t>(model.cols()) + 1);
  for (const Weighted& term : terms_) ++side_start_[term.index];
  std::partial_sum(side_start_.begin(), side_start_.end(), side_start_.begin());
  uses_.resize(terms_.size());
  for (Index row = count() - 1; row >= 0; --row) {
    for (const Weighted& term : terms(row))
      uses_[--side_start_[term.index]] = {row, terms(row).front().span, term.weight};
  }
}

void PropagationRows::add(const Inequality& row) {
  double largest = 0;
  for (Index k = 0; k < row.size(); ++k) {
    const Index j = row.index[k];
    const double weight = std::abs(row.value[k]);
    const double span = weight * (model.lp.col_upper[j] - model.lp.col_lower[j]);
    terms_.push_back(
        {side_of(j, row.value[k] < 0), static_cast<float>(kSpanMargin * span), weight});
    largest = std::max(largest, weight);
  }
  std::sort(terms_.end() - row.size(), terms_.end(), [](const Weighted& a, const Weighted& b) {
    return a.span != b.span ? a.span > b.span : a.index < b.index;
  });
  row_start_.push_back(terms_.size());
  rhs.push_back(row.rhs);
  tolerance.push_back(kTolerance * (row.size() > 0 ? std::min(largest, 1.0) : 1) +
                      (row.rhs < kInfinity ? kSideRounding * std::abs(row.rhs) : 0));
}

}  // namespace infimum::mip
