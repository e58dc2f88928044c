#include "support/random_lp.hpp"

#include <utility>
#include <vector>

#include "base/random.hpp"
#include "infimum/lp_builder.hpp"

namespace infimum::testing {
namespace {

double integer_within(Random& random, int magnitude) {
  return random.below(2 * magnitude + 1) - magnitude;
}

/// Bounds of a random kind that hold `value`, often tightly.
std::pair<double, double> bounds_around(Random& random, double value) {
  const double lower = value - random.below(3);
  const double upper = value + random.below(3);
  const int kind = random.below(10);
  if (kind < 3) return {lower, kInfinity};
  if (kind < 5) return {-kInfinity, upper};
  if (kind < 7) return {lower, upper};
  if (kind < 9) return {value, value};
  return {-kInfinity, kInfinity};
}

}  // namespace

LinearProgram random_lp(std::uint32_t seed, Index max_rows, Index max_cols) {
  Random random(seed);
  const Index rows = random.below(max_rows + 1);
  const Index cols = 1 + random.below(max_cols);
  const double density = (1.0 + 6.0 * random.fraction()) / (cols + 2.0);
  const bool may_be_infeasible = random.below(4) == 0;
  const bool mostly_boxed = random.below(2) == 0;

  LpBuilder builder(random.below(2) == 0 ? Sense::minimize : Sense::maximize);
  std::vector<double> point;
  for (Index j = 0; j < cols; ++j) {
    point.push_back(integer_within(random, 3));
    auto [lower, upper] = bounds_around(random, point.back());
    if (mostly_boxed && random.below(cols + 1) > 1) {
      lower = point.back() - random.below(4);
      upper = point.back() + 1 + random.below(4);
    }
    builder.add_column(integer_within(random, 4), lower, upper);
  }
  std::vector<Term> terms;
  for (Index i = 0; i < rows; ++i) {
    if (random.below(8) == 0) {
      const double multiple = random.below(2) == 0 ? 2 : -1;
      for (Term& term : terms) term.coefficient *= multiple;
    } else {
      terms.clear();
      for (Index j = 0; j < cols; ++j) {
        if (random.fraction() < density) terms.push_back({j, integer_within(random, 4)});
      }
    }
    double activity = may_be_infeasible ? integer_within(random, 3) : 0;
    for (const Term& term : terms) activity += term.coefficient * point[term.col];
    const auto [lower, upper] = bounds_around(random, activity);
    builder.add_row(lower, terms, upper);
  }
  LinearProgram lp = builder.build();
  lp.offset = integer_within(random, 5);
  return lp;
}

}  // namespace infimum::testing
