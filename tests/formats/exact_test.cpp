#include "infimum/lp_builder.hpp"
#include "scratch.hpp"

namespace infimum {
namespace {

using Overrides = std::vector<ExactNumber>;
using enum ExactNumber::Place;

const std::string kLongTenth = "0.10000000000000001";
const std::string kLongTenthValue = "10000000000000001/100000000000000000";
const std::string kUnderflowValue = "1/1" + std::string(400, '0');

class Exact : public testing::FileTest {
 protected:
  LinearProgram read_exactly(const std::string& text) {
    return read_model(file(text), {.exact = true});
  }

  /// The fraction that overrides a cost, or "".
  std::string override_of(const std::string& number) {
    const auto lp = read_exactly("ROWS\n N c\nCOLUMNS\n x c " + number + "\nENDATA\n");
    return lp.exact_numbers.empty() ? "" : lp.exact_numbers[0].value;
  }
};

TEST_F(Exact, OnlyWhatDiffersFromTheShortestDecimalIsOverridden) {
  for (const char* same : {"0.1", "-1.5D+03", "1.000000000000000000e-01", "0.30000000000000004",
                           "123456789.012345", "+000000000000000012.5", "0e-99999", "5e-324",
                           "9007199254740992", "1e23", "-0.0000000000000000000"}) {
    EXPECT_EQ(override_of(same), "") << same;
  }
  EXPECT_EQ(override_of(kLongTenth), kLongTenthValue);
  EXPECT_EQ(override_of("-1.0000000000000001D-1"), "-" + kLongTenthValue);
  EXPECT_EQ(override_of("9007199254740993"), "9007199254740993");
  EXPECT_EQ(override_of("9223372036854775808"), "9223372036854775808");
  EXPECT_EQ(override_of("1e-400"), kUnderflowValue);
  EXPECT_EQ(override_of("3e-324"), "3/1" + std::string(324, '0'));
  expect_error([&] { override_of("1e-99999"); }, ":4: '1e-99999' cannot be read exactly");
}

TEST_F(Exact, MpsRangesConstantAndBounds) {
  const std::string text =
      "ROWS\n N c\n G g\n L l\n E p\n E m\nCOLUMNS\n x c 0.1 c 0.2\n y g 1\n x g " + kLongTenth +
      "\nRHS\n c " + kLongTenth + " g 0.1\n l 0.3 p 1\n m " + kLongTenth +
      "\n m 1\nRANGES\n g -0.2 l 0.1\n p 1e-400 m -1e-17\nBOUNDS\n FX x " + kLongTenth +
      "\n UP x 2\n UP y 100000000000000000001\nENDATA\n";
  LinearProgram lp = read_exactly(text);
  EXPECT_EQ(lp.exact_numbers,
            (Overrides{{offset, 0, 0, -0.1, "-" + kLongTenthValue},
                       {col_lower, 0, 0, 0.1, kLongTenthValue},
                       {entry, 0, 0, 0.1, kLongTenthValue},
                       {row_upper, 2, 0, 1, "1" + std::string(399, '0') + kUnderflowValue},
                       {row_lower, 3, 0, 1, "99999999999999999/100000000000000000"}}));
  EXPECT_EQ(lp.cost[0], 0.3);
  EXPECT_EQ(lp.row_upper[0], 0.3);
  EXPECT_EQ(lp.row_lower[1], 0.2);
  lp.exact_numbers.clear();
  EXPECT_EQ(lp, read(text));
}

TEST_F(Exact, LpTermsAndConstants) {
  const auto lp = read_exactly(
      "min\n x + y + 0.1 + 0.2\nst\n a: 1e17 x + x - 1e17 x + 0.1 y + 0.2 y - 0.3 y + 0.1 <= "
      "0.3\n"
      " b: - 1e-400 x + 0.5 y - 0.5 y >= - " +
      kLongTenth + "\nuser cuts\n c: x <= " + kLongTenth +
      "\nbounds\n x <= 1.00000000000000000001\n y <= 0.99999999999999999999\nbin\n x y\nend\n");
  EXPECT_EQ(lp.matrix.value, (std::vector<double>{1, 0, 1}));
  EXPECT_EQ(lp.offset, 0.3);
  EXPECT_EQ(lp.row_upper[0], 0.2);
  EXPECT_EQ(lp.exact_numbers,
            (Overrides{{entry, 1, 0, 0, "-" + kUnderflowValue},
                       {col_upper, 0, 1, 1, "99999999999999999999/100000000000000000000"},
                       {row_lower, 1, 0, -0.1, "-" + kLongTenthValue}}));
}

TEST_F(Exact, StandInsHandOnTheirNumbers) {
  const auto model = [](const std::string& side) {
    return "min\n x + " + kLongTenth + " constant~\nst\n x >= 0\n x - range~2 = " + side +
           "\nbounds\n constant~ = 1\n " + kLongTenth + " <= range~2 <= 2\nend\n";
  };
  EXPECT_EQ(
      read_exactly(model("0")).exact_numbers,
      (Overrides{{offset, 0, 0, 0.1, kLongTenthValue}, {row_lower, 1, 0, 0.1, kLongTenthValue}}));
  EXPECT_EQ(read_exactly(model("1e-400")).cols(), 3);
}

TEST_F(Exact, HugeFractionsAreLimited) {
  std::string text = "min\n 1e-10000";
  for (int k = 0; k < 20000; ++k) text += " + 1";
  expect_error([&] { read_exactly(text + "\nend\n"); }, ":2: the numbers have too many digits");
}

TEST_F(Exact, OverridesFollowEdits) {
  LpBuilder model(read_exactly("min\n " + kLongTenth + " x + " + kLongTenth +
                               " y + 0.3 + 1e-17\nst\n x <= " + kLongTenth +
                               "\n 1e-400 x + 1e-400 y + 1e-400 z <= " + kLongTenth + "\nend\n"));
  model.set_entry(1, 2, 0);
  model.remove(std::vector<Index>{0}, std::vector<Index>{0});
  EXPECT_EQ(model.program().matrix.start, (std::vector<Index>{0, 1, 1}));
  EXPECT_EQ(model.program().exact_numbers,
            (Overrides{{offset, 0, 0, 0.3, "30000000000000001/100000000000000000"},
                       {cost, 0, 0, 0.1, kLongTenthValue},
                       {entry, 0, 0, 0, kUnderflowValue},
                       {row_upper, 0, 0, 0.1, kLongTenthValue}}));
}

}  // namespace
}  // namespace infimum
