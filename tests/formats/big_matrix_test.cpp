#include <tuple>

#include "formats/scratch.hpp"
#include "infimum/big_matrix_files.hpp"

namespace infimum::testing {
namespace {

class BigFiles : public FileTest {
 protected:
  /// The file as our writer gives it.
  std::string rewritten(const std::string& text) {
    write_big_matrix(folder_ / "output", read_big_matrix(file(text), 80));
    return text_of(folder_ / "output");
  }
};

TEST_F(BigFiles, AsPeopleSaveThem) {
  const std::string clean = "2 3\n1.5 -2 0\n30 0.25 6\n";
  for (const char* text : {
           "2 3\n1.5 -2 0\n30 0.25 6",
           "\uFEFF\r\n  2\t3\r\n\r\n+1.50\t\u22122. -0\r\n3E1 .25 0.6D+01\r\n\r\n",
           "Run 7, as of May\n# by rows\n2 3 # the shape\n1.5 -2 0\n30 0.25 6\n",
           "2 3\n1.5\n-2\n0\n\n30\n0.25\n6\n",
           "2 3\n1.5 -2 0 30 0.25 6\n",
           "2 3\n1.5 -2\n0\n30 0.25\n6\n",
           "2,3,\n1.5, -2,0\n,,\n30,0.25,6,\n",
           "\"2\";\"3\"\n\"1.5\";\"-2\";\"0\"\n30;0.25;6\n",
           "2.000e+00 3.000e+00\n1.5 -2 0\n30 0.25 6\n",
       }) {
    EXPECT_EQ(rewritten(text), clean) << text;
  }
  EXPECT_EQ(rewritten("0 3\n"), "0 3\n");
  EXPECT_EQ(rewritten("3 0\n"), "3 0\n");
  EXPECT_EQ(rewritten("2 1\n1 2\n"), "2 1\n1\n2\n");
}

TEST_F(BigFiles, FaultsAreNamedWithTheirLine) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "no header"},
           {"2 2\n1 2\n3\n", ":3: the row has 1 entry, but the header says 2 columns"},
           {"2 2\n1 2\n3 4 5\n", ":3: the row has 3 entries"},
           {"2 2\n1 2 3\n4\n", ":2: the row has 3 entries"},
           {"2 2\n1\n2 3 4\n", ":2: the row has 1 entry"},
           {"2 3\n1 2\n3 4 5\n", ":2: the row has 2 entries"},
           {"2 3\n1 2\n3 4\n5 6\n", ":2: there are 3 lines of 2 entries"},
           {"3 2\n1 2\n3 4\n", ":3: the file ends after 4 of the 6 entries"},
           {"1 2\n1 2\n3 4\n", ":3: more entries than the 2"},
           {"1 0\n1\n", ":2: more entries than the 0"},
           {"1 2\n1 two\n", ":2: 'two' is not a number"},
           {"2 1\n#N/A\n1\n2\n", ":2: '#N/A' is not a number"},
           {"1 2\n1 2-3\n", ":2: '2-3' is not a number"},
           {"1 2\n1 -NaN\n", ":2: '-NaN' is not a finite number"},
           {"1 2\n1,5 2,5\n", "use a decimal point"},
           {"1,3\n1,,2\n", ":2: an empty cell"},
           {"1 1\n1e-99999999999999999999\n", ":2: the exponent of"},
           {"1 1\n" + std::string(100'001, '1'), ":2: a number has more than 100000 digits"},
           {"1 2 3\n4 5 6\n", ":1: the header must be"},
           {"1.5 2\n", ":1: the header must be"},
           {"-1 2\n", ":1: the header must be"},
           {"2 x\n1 1\n5\n", ":1: the header must be"},
           {"99999999999999999999 1\n", ":1: the size '99999999999999999999' is over the limit"},
           {"999999999 999999999\n1\n", ":1: the size is too large"},
       }) {
    const std::filesystem::path path = file(text);
    expect_error([&] { std::ignore = read_big_matrix(path, 64); }, message);
  }
}

TEST_F(BigFiles, KeepOnlyTheChosenRowsButCheckAll) {
  const auto choose = [](Index, Index) {
    return std::vector<BlockShare>{{0, 0, 1}, {0, 1, 0}, {0, 2, 1}};
  };
  const std::vector<BigMatrix> blocks = read_big_shares(file("4 1\n1\n2\n3\n4\n"), 64, choose);
  ASSERT_EQ(blocks.size(), 3);
  EXPECT_EQ(blocks[0].to_double(0, 0), 1);
  EXPECT_EQ(blocks[2].to_double(0, 0), 3);
  expect_error([&] { std::ignore = read_big_shares(file("4 1\n1\n2\n3\nx\n"), 64, choose); },
               ":5: ");
  expect_error([&] { std::ignore = read_big_shares(file("2 1\n1\n2\n"), 64, choose); },
               "chosen rows");
}

}  // namespace
}  // namespace infimum::testing
