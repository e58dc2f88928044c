#include "support/planted_lp.hpp"

#include <cmath>
#include <set>

#include "base/random.hpp"

namespace infimum::testing {
namespace {

struct Placed {
  double lower;
  double upper;
  double dual;
};

/// Bounds around `value`, and a dual that is complementary to them.
Placed place(Random& random, double value) {
  const double below = random.below(3) == 0 ? -kInfinity : value - 1 - random.below(5);
  const double above = random.below(3) == 0 ? kInfinity : value + 1 + random.below(5);
  const double size = random.below(4);
  switch (random.below(5)) {
    case 0:
      return {value, above, size};
    case 1:
      return {below, value, -size};
    case 2:
      return {value, value, size - 2};
    default:
      return {below, above, 0};
  }
}

}  // namespace

PlantedLp planted_lp(std::uint32_t seed, Index rows, Index cols, Index per_column) {
  Random random(seed);
  LinearProgram lp;
  SparseMatrix& a = lp.matrix;
  a.rows = rows;
  a.cols = cols;
  std::vector<double> x(cols);
  std::vector<double> activity(rows);
  for (Index j = 0; j < cols; ++j) {
    x[j] = random.below(9) - 4;
    std::set<Index> pattern;
    for (Index k = 0; k < per_column; ++k) pattern.insert(random.below(rows));
    for (const Index i : pattern) {
      a.index.push_back(i);
      a.value.push_back((1 + random.below(32)) * (random.below(2) == 0 ? 0.125 : -0.125));
      activity[i] += a.value.back() * x[j];
    }
    a.start.push_back(static_cast<Index>(a.index.size()));
  }
  std::vector<double> y;
  for (const double value : activity) {
    const Placed row = place(random, value);
    lp.row_lower.push_back(row.lower);
    lp.row_upper.push_back(row.upper);
    y.push_back(row.dual);
  }
  double objective = 0;
  for (Index j = 0; j < cols; ++j) {
    const Placed col = place(random, x[j]);
    lp.col_lower.push_back(col.lower);
    lp.col_upper.push_back(col.upper);
    double cost = col.dual;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) cost += a.value[k] * y[a.index[k]];
    lp.cost.push_back(cost);
    objective += cost * x[j];
  }
  return {lp, objective};
}

LinearProgram in_other_units(LinearProgram lp, std::uint32_t seed, int spread) {
  Random random(seed);
  const auto any_unit = [&] { return std::ldexp(1.0, random.below(2 * spread + 1) - spread); };
  std::vector<double> row_unit(lp.rows());
  for (Index i = 0; i < lp.rows(); ++i) {
    row_unit[i] = any_unit();
    lp.row_lower[i] *= row_unit[i];
    lp.row_upper[i] *= row_unit[i];
  }
  SparseMatrix& a = lp.matrix;
  for (Index j = 0; j < lp.cols(); ++j) {
    const double unit = any_unit();
    lp.cost[j] *= unit;
    lp.col_lower[j] /= unit;
    lp.col_upper[j] /= unit;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) a.value[k] *= unit * row_unit[a.index[k]];
  }
  return lp;
}

}  // namespace infimum::testing
