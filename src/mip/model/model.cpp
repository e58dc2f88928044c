#include "mip/model/model.hpp"

#include <algorithm>
#include <numeric>

#include "linalg/sparse/sparse_dot.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::mip {
namespace {

constexpr double kLargestDenominator = 1e6;
constexpr double kLargestWhole = 1e12;
constexpr double kLargestStoppingTerm = 1e7;
/// A value is a fraction if it is within this share of one.
constexpr double kFractionError = 1e-13;

/// By continued fractions. 0 if there is none up to `most`.
double denominator_of(double value, double most) {
  double before = 0;
  double denominator = 1;
  for (double rest = value; denominator <= most;) {
    if (is_whole(value * denominator, kFractionError * value * denominator)) return denominator;
    rest = 1 / (rest - std::floor(rest));
    before = std::exchange(denominator, std::floor(rest) * denominator + before);
  }
  return 0;
}

/// A continuous column is integral if an equality gives it as a whole sum of integral ones.
void find_implied_integers(Model& model) {
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.lp.row_lower[i] != model.lp.row_upper[i]) continue;
    Index count = 0;
    Index col = 0;
    double pivot = 0;
    for_each_entry(model.by_row, i, [&](Index j, double value) {
      if (model.is_integral[j] != 0) return;
      ++count;
      col = j;
      pivot = value;
    });
    if (count != 1) continue;
    bool is_implied = is_whole(model.lp.row_lower[i] / pivot, kEpsilon);
    for_each_entry(model.by_row, i, [&](Index, double value) {
      is_implied = is_implied && std::abs(value / pivot) > 0.5 && is_whole(value / pivot, 0);
    });
    if (!is_implied) continue;
    model.is_integral[col] = 1;
    if (model.by_row.length(i) > kLeastCounted && model.lp.cost[col] == 0)
      model.counts.push_back(col);
    model.lp.col_lower[col] = std::ceil(model.lp.col_lower[col] - kTolerance);
    model.lp.col_upper[col] = std::floor(model.lp.col_upper[col] + kTolerance);
  }
}

/// A continuous column, such as a makespan, can always move the way of its cost until a bound or a
/// row stops it. If all the other columns of those rows are integral, its part of the objective is
/// then a whole combination of the terms that this appends. Otherwise it returns false.
bool append_stopping_terms(const Model& model, Index col, std::vector<double>& terms) {
  const LinearProgram& lp = model.lp;
  const double cost = lp.cost[col];
  if (const double bound = cost > 0 ? lp.col_lower[col] : lp.col_upper[col]; std::isfinite(bound))
    terms.push_back(cost * bound);
  bool is_whole_sum = true;
  for_each_entry(lp.matrix, col, [&](Index i, double pivot) {
    const double limit = (cost > 0) == (pivot > 0) ? lp.row_lower[i] : lp.row_upper[i];
    if (!is_whole_sum || !std::isfinite(limit)) return;
    terms.push_back(cost * limit / pivot);
    for_each_entry(model.by_row, i, [&](Index j, double value) {
      if (j == col) return;
      is_whole_sum = is_whole_sum && model.is_integral[j] != 0;
      terms.push_back(cost * value / pivot);
    });
  });
  return is_whole_sum;
}

double find_objective_step(const Model& model) {
  std::vector<double> terms;
  bool has_continuous = false;
  for (Index j = 0; j < model.cols(); ++j) {
    if (model.lp.cost[j] == 0) continue;
    if (model.is_integral[j] != 0) {
      terms.push_back(model.lp.cost[j]);
      continue;
    }
    if (!append_stopping_terms(model, j, terms)) return 0;
    has_continuous = true;
  }
  const double scale = integral_scale(terms);
  // The terms of a big-M row cancel, so their errors must be small beside the step itself.
  const auto is_large = [scale](double term) {
    return std::abs(term) * scale > kLargestStoppingTerm;
  };
  if (has_continuous && std::ranges::any_of(terms, is_large)) return 0;
  return scale > 0 ? 1 / scale : 0;
}

}  // namespace

double Inequality::activity(const std::vector<double>& x) const {
  double sum = 0;
  for (Index k = 0; k < size(); ++k) sum += value[k] * x[index[k]];
  return sum;
}

LinearProgram integer_working_form(const LinearProgram& lp) {
  LinearProgram work = lp::working_form(lp);
  work.integer = lp.integer;
  work.integer.resize(lp.cols());
  for (Index j = 0; j < lp.cols(); ++j) {
    if (!work.integer[j]) continue;
    work.col_lower[j] = std::ceil(work.col_lower[j] - kTolerance);
    work.col_upper[j] = std::floor(work.col_upper[j] + kTolerance);
  }
  return work;
}

void append_inequalities(LinearProgram& lp, std::span<const Inequality> rows) {
  if (rows.empty()) return;
  SparseMatrix by_row = transpose(lp.matrix);
  for (const Inequality& row : rows) {
    by_row.index.insert(by_row.index.end(), row.index.begin(), row.index.end());
    by_row.value.insert(by_row.value.end(), row.value.begin(), row.value.end());
    by_row.start.push_back(static_cast<Index>(by_row.index.size()));
    ++by_row.cols;
    lp.row_lower.push_back(-kInfinity);
    lp.row_upper.push_back(row.rhs);
  }
  lp.matrix = transpose(by_row);
}

double integral_scale(std::span<const double> values) {
  double scale = 1;
  for (const double value : values) {
    if (value == 0) continue;
    scale *= denominator_of(std::abs(value) * scale, kLargestDenominator / scale);
    if (scale == 0) return 0;
  }
  std::int64_t divisor = 0;
  for (const double value : values) {
    if (std::abs(value) * scale > kLargestWhole) return 0;
    divisor = std::gcd(divisor, std::llround(value * scale));
  }
  return divisor > 0 ? scale / static_cast<double>(divisor) : 0;
}

Model::Model(LinearProgram program, std::span<const Disjunction> extra)
    : lp(std::move(program)),
      by_row(transpose(lp.matrix)),
      is_integer(lp.integer.begin(), lp.integer.end()),
      is_integral(is_integer),
      disjunctions(extra.begin(), extra.end()),
      locks(2 * static_cast<std::size_t>(cols())) {
  for (Index j = 0; j < cols(); ++j) {
    if (is_integer[j] != 0 && lp.col_lower[j] < lp.col_upper[j]) integers.push_back(j);
    for_each_entry(lp.matrix, j, [&](Index i, double value) {
      if (lp.row_upper[i] < kInfinity) ++locks[side_of(j, value < 0)];
      if (lp.row_lower[i] > -kInfinity) ++locks[side_of(j, value > 0)];
    });
  }
  find_implied_integers(*this);
  is_followed = is_integral;
  for (const Disjunction& disjunction : disjunctions) is_followed[disjunction.slack] = 1;
  objective_step = find_objective_step(*this);
}

double objective_of(const LinearProgram& lp, const std::vector<double>& x) {
  return std::inner_product(lp.cost.begin(), lp.cost.end(), x.begin(), lp.offset);
}

Inequality Model::inequality(Index i, double sign) const {
  Inequality row;
  for_each_entry(by_row, i, [&](Index j, double value) { row.add(j, sign * value); });
  row.rhs = sign > 0 ? lp.row_upper[i] : -lp.row_lower[i];
  return row;
}

bool is_feasible(const LinearProgram& lp, const std::vector<double>& x, double tolerance) {
  const auto is_within = [tolerance](double value, double lower, double upper) {
    return value >= lower - tolerance && value <= upper + tolerance;
  };
  for (Index j = 0; j < lp.cols(); ++j) {
    if (!is_within(x[j], lp.col_lower[j], lp.col_upper[j])) return false;
  }
  const std::vector<double> activity = times(lp.matrix, x);
  for (Index i = 0; i < lp.rows(); ++i) {
    if (!is_within(activity[i], lp.row_lower[i], lp.row_upper[i])) return false;
  }
  return true;
}

}  // namespace infimum::mip
