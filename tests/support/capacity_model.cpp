#include "support/capacity_model.hpp"

#include <cmath>

#include "base/random.hpp"
#include "infimum/lp_builder.hpp"

namespace infimum::testing {

LinearProgram capacity_model(Index hours, double most_capacity) {
  constexpr Index kPlants = 4;
  Random random(5);
  LpBuilder builder;
  for (Index p = 0; p <= kPlants; ++p) builder.add_column(hours * (1.0 + p % 3), 0, most_capacity);
  for (Index h = 0; h < hours; ++h) builder.add_column(0);
  for (Index h = 0; h < hours; ++h) {
    const Index level = kPlants + 1 + h;
    std::vector<Term> balance{{level, -1}, {kPlants + 1 + (h + hours - 1) % hours, 0.98}};
    builder.add_row(-kInfinity, {{level, 1}, {kPlants, -8}}, 0);
    for (Index p = 0; p < kPlants; ++p) {
      balance.push_back({builder.add_column(p), 1});
      builder.add_row(-kInfinity, {{balance.back().col, 1}, {p, -random.fraction()}}, 0);
    }
    const double demand = 50 + 20 * std::sin(h / 4.0);
    builder.add_row(demand, balance, demand);
  }
  return builder.build();
}

}  // namespace infimum::testing
