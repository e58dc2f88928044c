#include "scratch.hpp"

namespace infimum {
namespace {

using Reading = testing::FileTest;
using Numbers = std::vector<double>;
using Names = std::vector<std::string>;
constexpr double kInf = kInfinity;

const std::string kHead = "NAME t\nROWS\n N c\n L r\nCOLUMNS\n";
const std::string kMps = kHead + " x c 1 r 2\nRHS\n b r 4\nENDATA\n";
const std::string kLp = "Minimize\n c: x\nSubject To\n r: 2 x <= 4\nEnd\n";

std::string replaced(const std::string& text, char old, const std::string& with) {
  std::string result;
  for (const char c : text) result += c == old ? with : std::string(1, c);
  return result;
}

TEST_F(Reading, MpsSidesAndRanges) {
  const auto lp = read(
      "NAME\nOBJSENSE MAXIMIZE\nROWS\n N c\n L l\n G g\n E p\n E m\n N f\n L big\nCOLUMNS\n"
      "x c 1.5D+03 f 1\nRHS\n c 7 l 10\n g 10 p 10\n m 10 big 1e20\n"
      "RANGES\n l -2 g -2\n p 2 m -2\nENDATA");
  EXPECT_EQ(lp.sense, Sense::maximize);
  EXPECT_EQ(lp.offset, -7);
  EXPECT_EQ(lp.cost, Numbers{1500});
  EXPECT_EQ(lp.row_lower, (Numbers{8, 10, 10, 8, -kInf, -kInf}));
  EXPECT_EQ(lp.row_upper, (Numbers{10, 12, 12, 10, kInf, kInf}));
}

TEST_F(Reading, MpsBoundsAndIntegers) {
  const auto lp = read(kHead +
                       " a r 1\n b r 1\n d r 1\n e r 1\n m 'MARKER' 'INTORG'\n i r 1\n j r 1\n"
                       " m 'MARKER' 'INTEND'\nBOUNDS\n UP a -1\n UP b -1\n LO b -3\n MI d\n"
                       " BV e 1\n LO j 2\nENDATA\n");
  EXPECT_EQ(lp.col_lower, (Numbers{-kInf, -3, -kInf, 0, 0, 2}));
  EXPECT_EQ(lp.col_upper, (Numbers{-1, -1, kInf, 1, 1, kInf}));
  EXPECT_EQ(lp.integer, (std::vector<bool>{false, false, false, true, true, true}));
  ASSERT_EQ(warnings_.size(), 1U);
  EXPECT_PRED_FORMAT2(::testing::IsSubstring, ":15: 'a' has a negative upper", warnings_[0]);
}

TEST_F(Reading, FixedMpsWithSpacesInNames) {
  const auto lp = read_model(INFIMUM_SOURCE_DIR "/tests/fuzz/seeds/mps/fixed.mps");
  EXPECT_EQ(lp.col_names, (Names{"COL A", "COL B"}));
  EXPECT_EQ(lp.matrix.value, (Numbers{1, 2, 0.25}));
  EXPECT_EQ(lp.row_upper, (Numbers{kInf, 8}));
  EXPECT_EQ(lp.col_upper, (Numbers{kInf, 3}));
}

TEST_F(Reading, RepeatedEntriesAreSummedAndWarningsCapped) {
  std::string text = kHead;
  for (int k = 0; k < 20000; ++k) text += " x r 1\n y r 2\n";
  EXPECT_EQ(read(text + "ENDATA\n").matrix.value, (Numbers{20000, 40000}));
  EXPECT_EQ(warnings_.size(), 21U);
}

TEST_F(Reading, BadMpsNamesLineAndCause) {
  expect_refused(kHead + " x r 1\n", "input:6: the file ends before ENDATA");
  expect_refused(kHead + " x q 1\nENDATA\n", ":6: unknown row 'q'");
  expect_refused(kHead + " x r NaN\nENDATA\n", ":6: 'NaN' is not a number");
  expect_refused(kHead + " x r 1.5x\nENDATA\n", ":6: '1.5x' is not a number");
  expect_refused(kHead + " x r 1e999\nENDATA\n", ":6: a coefficient of 'x' is infinite");
  expect_refused(kHead + " x r 1\nQUADOBJ\n x x 1\nENDATA\n", ":7: quadratic");
  expect_refused(kMps + "NAME t\nQMATRIX\n x x 1\nENDATA\n", "quadratic");
  expect_refused(kHead + " x r 1\nCSECTION k 0 QUAD\nENDATA\n", ":7: conic");
  expect_refused(kHead + " x r 1\nSOS\n x 1\nENDATA\n", ":8: a set must begin");
  expect_refused(kHead + " x r 1\nBOUNDS\n SC b x 0\nENDATA\n", ":8: solvers disagree");
  expect_refused("", "no model");
  expect_refused("PK\x03\x04", "zip");
}

TEST_F(Reading, LpRowsAndBounds) {
  const auto lp = read(
      "max\n 2x + 3 y - x + 5\nst\n x + y + x + 1 =< 7\n R1: -1 <= x - y <= 2\n 4 >= y\n"
      " end: >= -1\n z[a-b] > 1.5D+03\nbounds\n x free\n -inf <= y <= 1e30\n z[a-b] = 2\n"
      "bin\n w\nsemi\nend");
  EXPECT_EQ(lp.offset, 5);
  EXPECT_EQ(lp.cost, (Numbers{1, 3, 0, 0}));
  EXPECT_EQ(lp.row_names, (Names{"R6", "R1", "R3", "end", "R5"}));
  EXPECT_EQ(lp.row_lower, (Numbers{-kInf, -1, -kInf, -1, 1500}));
  EXPECT_EQ(lp.row_upper, (Numbers{6, 2, 4, kInf, kInf}));
  EXPECT_EQ(lp.matrix.value, (Numbers{2, 1, 1, -1, 1, 1}));
  EXPECT_EQ(lp.col_lower, (Numbers{-kInf, -kInf, 2, 0}));
  EXPECT_EQ(lp.col_upper, (Numbers{kInf, kInf, 2, 1}));
}

TEST_F(Reading, LpWithOneTokenALine) {
  EXPECT_EQ(read("\\* model *\\\nmin\nc:\n+1 x\n\ns.t.\n\nr:\n+2 x\n<= 4\n\nend\n"), read(kLp));
}

TEST_F(Reading, BadLpNamesLineAndCause) {
  const std::string head = "min\n x\nst\n";
  expect_refused(head + " x >= 1\n", ":4: the file ends before End");
  expect_refused(head + " x >= 1abc\nend\n", ":4: '1abc' is not a number");
  expect_refused(head + " x >= 1 + y\nend\n", ":4: expected the end of the line");
  expect_refused(head + " 1.2.3 x >= 1\nend\n", ":4: '1.2.3' is not a number");
  expect_refused(head + " nan x >= 1\nend\n", ":4: 'nan' is not a number");
  expect_refused(head + " x y >= 1\nend\n", ":4: expected +");
  expect_refused(head + " x + [ x ^ 2 ] <= 1\nend\n", ":4: quadratic");
  expect_refused(head + " b = 1 <-> x <= 1\nend\n", ":4: two-way");
  expect_refused(head + "sos\n s: S1:: x\nend\n", ":5: expected a set");
}

TEST_F(Reading, EncodingsAndLineEndsDoNotMatter) {
  for (const std::string& text : {kMps, kLp}) {
    std::string little;
    std::string big;
    for (const char c : text) {
      little += {c, '\0'};
      big += {'\0', c};
    }
    for (const std::string& variant :
         {little, big, "\xFF\xFE" + little, "\xFE\xFF" + big, "\xEF\xBB\xBF" + text,
          replaced(text, '\n', "\r\n"), replaced(text, '\n', "\r"), replaced(text, ' ', "\t"),
          replaced(text, ' ', "\u00A0"), "Maximum flow, second try\n" + text}) {
      EXPECT_EQ(read(variant), read(text));
    }
    EXPECT_EQ(read(replaced(text, 'x', "caf\xE9")).col_names, Names{"café"});
  }
}

TEST_F(Reading, StopsOnRequest) {
  StopToken stop;
  stop.request_stop();
  EXPECT_THROW((void)read_model(file(kMps), {.stop = &stop}), Interrupted);
}

}  // namespace
}  // namespace infimum
