#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <memory>

#include "infimum.h"

namespace {

/// Maximises 3x + 2y with x <= 4 and 2x + 2y <= 13.
class CInterface : public ::testing::Test {
 protected:
  void SetUp() override {
    const std::array cost{3.0, 2.0};
    const std::array upper{4.0, 1e20};
    const std::array names{"x", "y"};
    ASSERT_EQ(infimum_add_columns(model, 2, cost.data(), nullptr, upper.data(), nullptr, nullptr,
                                  nullptr, names.data()),
              INFIMUM_OK);
    ASSERT_EQ(add_row({0, 1}), INFIMUM_OK);
    infimum_set_maximize(model, 1);
  }
  void TearDown() override { infimum_free(model); }

  infimum_code add_row(std::array<int32_t, 2> columns) {
    const double upper = 13;
    const std::array start{0, 2};
    const std::array values{2.0, 2.0};
    return infimum_add_rows(model, 1, nullptr, &upper, start.data(), columns.data(), values.data(),
                            nullptr);
  }

  double solved(const char* name) {
    double value = 0;
    EXPECT_EQ(infimum_solve(model), INFIMUM_OK);
    EXPECT_EQ(infimum_get_number(model, name, &value), INFIMUM_OK) << infimum_error(model);
    return value;
  }

  infimum_model* model = infimum_create();
  std::array<double, 2> numbers{};
};

TEST_F(CInterface, EditsAndSolvesAgain) {
  EXPECT_EQ(solved("objective"), 17);
  EXPECT_EQ(infimum_get_vector(model, "y", numbers.data()), INFIMUM_OK);
  EXPECT_EQ(numbers[0], 1);
  std::array<uint8_t, 2> columns{};
  uint8_t row = 0;
  infimum_get_basis(model, columns.data(), &row);
  EXPECT_EQ(columns, (std::array<uint8_t, 2>{INFIMUM_AT_UPPER, INFIMUM_BASIC}));
  EXPECT_EQ(infimum_set_basis(model, columns.data(), &row), INFIMUM_OK);
  EXPECT_EQ(solved("iterations"), 0);

  infimum_set_integer(model, 1, 1);
  EXPECT_EQ(infimum_get_status(model), INFIMUM_UNSOLVED);
  EXPECT_EQ(infimum_get_vector(model, "x", numbers.data()), INFIMUM_NOT_AVAILABLE);
  EXPECT_EQ(solved("bound"), 16.5);
  infimum_set_option(model, "relax", "on");
  EXPECT_EQ(solved("objective"), 17);

  const int32_t first = 0;
  infimum_remove(model, 1, &first, 1, &first);
  EXPECT_STREQ(infimum_column_name(model, 0), "y");
  infimum_solve(model);
  EXPECT_EQ(infimum_get_status(model), INFIMUM_UNBOUNDED);
  EXPECT_EQ(infimum_get_vector(model, "primal_ray", numbers.data()), INFIMUM_OK);
  EXPECT_EQ(infimum_get_number(model, "objective", numbers.data()), INFIMUM_NOT_AVAILABLE);
}

TEST_F(CInterface, FailuresAreCodesAndChangeNothing) {
  const auto expect_refusal = [this](infimum_code code, const char* cause) {
    EXPECT_EQ(code, INFIMUM_BAD_INPUT);
    EXPECT_NE(std::string(infimum_error(model)).find(cause), std::string::npos)
        << infimum_error(model);
  };
  expect_refusal(add_row({0, 2}), "do not fit");
  expect_refusal(infimum_set_cost(model, 7, 1), "column");
  expect_refusal(infimum_set_option(model, "tolerance", "5"), "must lie between");
  expect_refusal(infimum_set_option(model, "speed", "high"), "unknown option 'speed'");
  expect_refusal(infimum_set_option(model, "method", nullptr), "NULL");
  expect_refusal(infimum_read(model, "missing.mps"), "missing.mps");
  expect_refusal(infimum_add_sos(model, 1, -1, nullptr), "negative");
  expect_refusal(infimum_get_vector(model, "z", numbers.data()), "no vector 'z'");
  EXPECT_EQ(infimum_solve(nullptr), INFIMUM_BAD_INPUT);
  EXPECT_EQ(infimum_rows(model), 1);
  EXPECT_EQ(solved("objective"), 17);
  infimum_set_cost(model, 0, std::nan(""));
  expect_refusal(infimum_solve(model), "cost");
}

TEST_F(CInterface, AnInterruptEndsOneSolve) {
  ASSERT_EQ(infimum_read(model, INFIMUM_SOURCE_DIR "/examples/commitment.lp"), INFIMUM_OK);
  infimum_interrupt(model);
  infimum_solve(model);
  EXPECT_EQ(infimum_get_status(model), INFIMUM_INTERRUPTED);
  const infimum_progress meddle = [](void* data, const char*, double, double, double) {
    return infimum_set_cost(static_cast<infimum_model*>(data), 0, 1) == INFIMUM_BAD_INPUT ? 1 : 0;
  };
  infimum_set_progress(model, meddle, model);
  infimum_solve(model);
  EXPECT_EQ(infimum_get_status(model), INFIMUM_INTERRUPTED);
  infimum_set_progress(model, nullptr, nullptr);
  infimum_solve(model);
  EXPECT_EQ(infimum_get_status(model), INFIMUM_OPTIMAL);
}

}  // namespace
