// What other programs write, and what people mistype.
#include "scratch.hpp"

namespace infimum {
namespace {

using Values = std::vector<double>;

class Dialects : public testing::FileTest {
 protected:
  /// Takes the warnings so far, of which there must be one for each of `parts`.
  void expect_warnings(const std::vector<std::string>& parts) {
    const std::vector<std::string> warnings = std::exchange(warnings_, {});
    ASSERT_EQ(warnings.size(), parts.size()) << ::testing::PrintToString(warnings);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      EXPECT_PRED_FORMAT2(::testing::IsSubstring, parts[k], warnings[k]);
    }
  }

  LinearProgram with_rows(const std::string& text) {
    return read("Maximize\n a + b\nSubject To\n" + text + "\nEnd\n");
  }
};

TEST_F(Dialects, PulpsCommentGivesTheSenseUnlessObjsenseDoes) {
  const auto sense_with = [this](const std::string& head, const std::string& tail = "") {
    return read(head + "ROWS\n N c\nCOLUMNS\n x c 1\n" + tail + "ENDATA\n").sense;
  };
  for (const char* head : {"*SENSE:Maximize\nNAME p\n", "\xEF\xBB\xBF*SENSE:Maximize\r\n",
                           "* by hand\n\n* sense: MAX\n* more\n", "NAME p\n *SENSE:Maximize\n"}) {
    EXPECT_EQ(sense_with(head), Sense::maximize) << head;
    expect_warnings({"the model is maximized"});
  }
  EXPECT_EQ(sense_with("*SENSE:Minimize\n"), Sense::minimize);
  EXPECT_EQ(sense_with("* The sense: maximize it\n"), Sense::minimize);
  EXPECT_EQ(sense_with("*SENSE:Maximize\nOBJSENSE MAX\n"), Sense::maximize);
  EXPECT_EQ(sense_with("*SENSE:Minimize\nOBJSENSE\n MAX\n"), Sense::maximize);
  EXPECT_EQ(read("*SENSE:Maximize\nmin\n x\nend\n").sense, Sense::minimize);
  expect_warnings({});
  EXPECT_EQ(sense_with("*SENSE:Maximize\n", "OBJSENSE\n MIN\n"), Sense::minimize);
  expect_warnings({":1: this comment says to maximize, but OBJSENSE"});
}

TEST_F(Dialects, ANegativeUpperBoundLeavesTheLowerAtZeroInAnLpFile) {
  for (const char* bound : {"a <= -2", "-2 >= a", "a < -1\n a <= -2", "a <= -2\nBinary\n a"}) {
    const auto lp = with_rows(std::string("Bounds\n ") + bound);
    EXPECT_EQ(lp.col_lower[0], 0);
    EXPECT_EQ(lp.col_upper[0], -2);
    expect_warnings({":5: 'a' has a negative upper bound and no lower bound, which stays 0"});
  }
  EXPECT_EQ(with_rows("Bounds\n a <= -2\n a >= -5\n b free\n b <= -1").col_lower,
            (Values{-5, -kInfinity}));
  EXPECT_EQ(with_rows("Bounds\n a <= -2\n a <= 3").col_lower[0], 0);
  expect_warnings({});
}

TEST_F(Dialects, LazyConstraintsMayCarryALevel) {
  const auto plain = with_rows(" a + 3 b <= 6");
  for (const char* heading :
       {"Lazy Constraints\n", "Lazy Constraints 2\n",
        "Lazy Constraints 1 R1:", "LAZY CONSTRAINTS 3 \\ eager\n", "lazy constraints: 1\n\n",
        "Lazy Constraints 1\nLazy Constraints 2\n", "Lazy Constraints 1"}) {
    EXPECT_EQ(with_rows(std::string(heading) + " a + 3 b <= 6"), plain) << heading;
  }
  EXPECT_EQ(with_rows("Lazy Constraints 2 a <= 6").matrix.value, Values{2});
  EXPECT_EQ(with_rows("Lazy Constraints 2\n - a <= 6").row_upper, Values{6});
  expect_error([&] { with_rows("Lazy Constraints 7\n a <= 6"); },
               ":4: the level must be 1, 2 or 3");

  const auto mps = [this](const std::string& heading) {
    return read("ROWS\n N c\n" + heading + " L r\nCOLUMNS\n x r 1\nRHS\n r 6\nENDATA\n");
  };
  for (const char* heading : {"LAZYCONS\n", "LAZYCONS 2\n", " lazycons  3 * eager\nLAZYCONS 1\n"}) {
    EXPECT_EQ(mps(heading), mps("")) << heading;
  }
  expect_warnings({});
}

TEST_F(Dialects, CommentsInTheStyleOfC) {
  const auto plain = with_rows(" r: a + 2 b <= 6");
  for (const char* rows :
       {"/* the demand */\n r: a + 2 b <= 6", " r:/**/a/* x */+ 2/***/b <= 6/* [y^2] */",
        "/* s: a <= 1\nBounds \\ \nEnd */ r: a + 2 b <= 6", " r: a /*/ +\n b */ + 2 b <= 6",
        " r: a + 2 b <= 6 \\ no /* opens here", "// s: a <= 1\n r: a + 2 b <= 6 // tons",
        " r: a \\* /* *\\ + 2 b <= 6\nBounds/* none */"}) {
    EXPECT_EQ(with_rows(rows), plain) << rows;
  }
  const std::string model = "Maximize/* gain\n*/ a + b\nst /**/\n r: a + 2 b <= 6\nEnd /* . */\n//";
  for (const std::string& top :
       {std::string(), "/*\nMinimize\nROWS\n" + std::string(40, '\n') + "*/",
        std::string("// min\n/* a */ /* b */ ")}) {
    EXPECT_EQ(read(top + model), plain) << top;
  }
  EXPECT_EQ(with_rows(" x[a/*] + y(c:\\d) <= 1").cols(), 4);
  expect_warnings({});
  expect_error([&] { with_rows("/* open\n a <= 1"); }, ":4: the comment that /* opens here");
  expect_refused("\n/* open\nmin\n x\nend\n", ":2: the comment that /* opens here");
  expect_refused("/* Objective */\nmax: 3x + 2y;\n\nc1: x + y <= 4;\n", "lp_solve");
}

TEST_F(Dialects, NamesThatLookLikeArithmeticAreNamed) {
  with_rows(" c: 2 (a + b) <= 6");
  expect_warnings({":4: '(a' is read as the name of a column: brackets", ":4: 'b)'"});
  for (const char* name : {"(a+b)", "(a)", "{a}", "a]", "a/2", "a/b", "x(1)/2", "abs(a)",
                           "max(a,b)", "k(a-b)", "|a|", "×a", "a²", "a–b", "b;", "b,"}) {
    with_rows(std::string(" a <= 1\n 2 ") + name + " <= 6");
    expect_warnings({std::string(":5: '") + name + "' is read as the name of a column"});
  }
  with_rows(" x(1) + y[a,b] + f(north-south) + exp(DE) + p[MW/h] + cost(a) + café + z#1.5 <= 1");
  expect_warnings({});
}

TEST_F(Dialects, ColumnsWithoutATermAreNamed) {
  with_rows(" a <= 4\nBounds\n A <= 1\n 1 <= bb\n b free\nGenerals\n a c\nBinaries\n d");
  expect_warnings(
      {":6: 'A' is a column that is in no row and not in the objective; it differs "
       "only in case from 'a'",
       ":7: 'bb'", ":10: 'c'", ":12: 'd'"});
  with_rows(" 0 c <= 1\nBounds\n c <= 1\n d <= 1\nLazy Constraints\n d <= 2");
  expect_warnings({});
  with_rows("Binaries\n c d e f g h i");
  expect_warnings({"'c'", "'d'", "'e'", "'f'", "(and 2 more like it)"});
}

TEST_F(Dialects, TheConstantIsWrittenAsAFixedColumn) {
  const auto lp = read("min\n c: u - 10\nst\n r: 1 <= u <= 2\nend\n");
  write_model(folder_ / "out.lp", lp);
  const std::string text = text_of(folder_ / "out.lp");
  EXPECT_PRED_FORMAT2(::testing::IsSubstring, " c: + u - 10 constant~\n", text);
  EXPECT_PRED_FORMAT2(::testing::IsSubstring, "Bounds\n constant~ = 1\n", text);
  EXPECT_EQ(read(text), lp);
  // A column that only has the name stays a column, and is renamed in turn.
  const auto other = read("min\n 3 constant~ + 4\nbounds\n constant~ = 1\nend\n");
  write_model(folder_ / "out.lp", other);
  const auto copy = read_model(folder_ / "out.lp");
  EXPECT_EQ(copy.cost, Values{3});
  EXPECT_EQ(copy.offset, 4);
}

}  // namespace
}  // namespace infimum
