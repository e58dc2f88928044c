#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "infimum/infimum.hpp"

namespace infimum {
namespace {

LinearProgram two_by_two() {
  LpBuilder builder;
  const Index x = builder.add_column(1, 0, 4, "x");
  const Index y = builder.add_column(2);
  builder.add_row(1, {{y, 1}, {x, 2}, {y, 2}}, kInfinity, "demand");
  builder.add_row(0, {{x, 1}, {y, 5}, {x, -1}}, 3);
  return builder.build();
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

TEST(LpBuilder, SumsRepeatedTermsAndNamesTheUnnamed) {
  const LinearProgram lp = two_by_two();
  EXPECT_EQ(lp.matrix, (SparseMatrix{2, 2, {0, 1, 3}, {0, 0, 1}, {2, 3, 5}}));
  EXPECT_EQ(lp.col_names, (std::vector<std::string>{"x", "C2"}));
  EXPECT_EQ(lp.row_names, (std::vector<std::string>{"demand", "R2"}));
}

TEST(LpBuilder, RefusesAnUnknownColumn) {
  EXPECT_EQ(error_of([] {
              LpBuilder().add_row(0, {{3, 1}}, 1);
            }),
            "row R1 uses the unknown column 3");
}

TEST(Validate, NamesTheCulprit) {
  const auto error_after = [](const std::function<void(LinearProgram&)>& edit) {
    LinearProgram lp = two_by_two();
    edit(lp);
    return error_of([&] { validate(lp); });
  };
  EXPECT_EQ(error_after([](auto& lp) { lp.col_lower[0] = 9; }), "no error");
  EXPECT_EQ(error_after([](auto& lp) { lp.cost.pop_back(); }), "cost has 1 entries, but needs 2");
  EXPECT_EQ(error_after([](auto& lp) { lp.cost[0] = NAN; }), "column x has the cost nan");
  EXPECT_EQ(error_after([](auto& lp) { lp.matrix.index[2] = 0; }),
            "column C2 has two entries in row demand");
  EXPECT_EQ(error_after([](auto& lp) { lp.matrix.index[0] = 2; }),
            "column x has an entry at row index 2 of 2");
  EXPECT_EQ(error_after([](auto& lp) { lp.row_lower[0] = kInfinity; }),
            "row demand has the bounds [inf, inf]");
}

TEST(Validate, ReportsAnOptionWithItsValueAndRange) {
  LpOptions options;
  options.threads = -1;
  EXPECT_EQ(error_of([&] { validate(options); }),
            "option threads is -1, but must lie between 0 and 1024");
}

}  // namespace
}  // namespace infimum
