// Economic dispatch of two towns joined by one line: build a model, solve it, read the prices off
// the duals, then raise a demand and solve again from the last basis.
#include <cstdio>
#include <infimum/infimum.hpp>

int main() {
  infimum::LpBuilder builder(infimum::Sense::minimize);
  // A column is a cost in EUR/MWh, a lower and an upper bound in MW, and a name.
  const auto hydro = builder.add_column(10, 0, 200, "hydro");
  const auto gas = builder.add_column(60, 0, 100, "gas");
  const auto diesel = builder.add_column(150, 0, 80, "diesel");
  const auto line = builder.add_column(0, -70, 70, "north_to_south");
  // In each town, generation plus imports equals demand.
  const auto north = builder.add_row(50, {{hydro, 1}, {line, -1}}, 50, "north");
  const auto south = builder.add_row(120, {{gas, 1}, {diesel, 1}, {line, 1}}, 120, "south");
  infimum::LinearProgram lp = builder.build();

  const auto show = [&](const char* when, const infimum::LpResult& result) {
    std::printf("%s: cost %.0f, line %.0f MW, price north %.0f, price south %.0f\n", when,
                result.objective, result.x[line], result.y[north], result.y[south]);
  };

  const infimum::LpResult noon = infimum::solve(lp);
  if (noon.status != infimum::Status::optimal) return 1;
  show("noon", noon);

  lp.row_lower[south] = lp.row_upper[south] = 190;
  const infimum::LpResult evening = infimum::solve_from(lp, noon.basis);
  if (evening.status != infimum::Status::optimal) return 1;
  show("evening", evening);
}
