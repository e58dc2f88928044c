#include "support/hard_lps.hpp"

#include <cmath>

#include "infimum/lp_builder.hpp"

namespace infimum::testing {
namespace {

using Numbers = std::vector<double>;

/// Maximise c·x subject to Ax <= b and x >= 0.
LinearProgram packing(const Numbers& c, const std::vector<Numbers>& a, const Numbers& b) {
  LpBuilder builder(Sense::maximize);
  for (const double cost : c) builder.add_column(cost);
  for (std::size_t i = 0; i < a.size(); ++i) {
    std::vector<Term> terms;
    for (Index j = 0; j < std::ssize(a[i]); ++j) {
      if (a[i][j] != 0) terms.push_back({j, a[i][j]});
    }
    builder.add_row(-kInfinity, terms, b[i]);
  }
  return builder.build();
}

/// The dual of a packing model: minimise b·y subject to Aᵀy >= c and y >= 0.
KnownLp dual_of(const KnownLp& primal) {
  LinearProgram lp;
  lp.matrix = transpose(primal.lp.matrix);
  lp.cost = primal.lp.row_upper;
  lp.col_lower.assign(lp.cols(), 0);
  lp.col_upper.assign(lp.cols(), kInfinity);
  lp.row_lower = primal.lp.cost;
  lp.row_upper.assign(lp.rows(), kInfinity);
  const Status status = primal.status == Status::unbounded ? Status::infeasible : primal.status;
  return {primal.name + " dual", lp, status, primal.objective};
}

/// The largest-coefficient rule visits all 2^size corners; the last is (0, ..., 0, 5^size).
KnownLp klee_minty(int size) {
  Numbers c;
  Numbers b;
  std::vector<Numbers> a(size);
  for (int i = 0; i < size; ++i) {
    c.push_back(std::ldexp(1, size - 1 - i));
    b.push_back(std::pow(5, i + 1));
    for (int j = 0; j < i; ++j) a[i].push_back(std::ldexp(1, i - j + 1));
    a[i].push_back(1);
  }
  return {"Klee-Minty " + std::to_string(size), packing(c, a, b), Status::optimal, b.back()};
}

}  // namespace

std::vector<KnownLp> hard_lps() {
  std::vector<KnownLp> all{
      {"Beale",
       packing({0.75, -150, 0.02, -6}, {{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}},
               {0, 0, 1}),
       Status::optimal, 0.05},
      {"Kuhn",
       packing({2, 3, -1, -12}, {{-2, -9, 1, 9}, {1.0 / 3, 1, -1.0 / 3, -2}, {2, 3, -1, -12}},
               {0, 0, 2}),
       Status::optimal, 2},
      {"Chvatal",
       packing({10, -57, -9, -24}, {{0.5, -5.5, -2.5, 9}, {0.5, -1.5, -0.5, 1}, {1, 0, 0, 0}},
               {0, 0, 1}),
       Status::optimal, 1},
      {"Hall-McKinnon",
       packing({2.3, 2.15, -13.55, -0.4}, {{0.4, 0.2, -1.4, -0.2}, {-7.8, -1.4, 7.8, 0.4}}, {0, 0}),
       Status::unbounded},
      klee_minty(3),
      klee_minty(10),
      klee_minty(20)};
  for (std::size_t i = 0, primals = all.size(); i < primals; ++i) all.push_back(dual_of(all[i]));
  return all;
}

}  // namespace infimum::testing
