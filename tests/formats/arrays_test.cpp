#include <limits>

#include "formats/scratch.hpp"
#include "infimum/matrix_files.hpp"

namespace infimum::testing {
namespace {

using Rows = std::vector<std::vector<double>>;

Rows rows_in(const DenseArray& array) {
  Rows rows(array.rows);
  for (Index j = 0; j < array.cols; ++j) {
    const std::vector<double> column = array.column(j);
    for (Index i = 0; i < array.rows; ++i) rows[i].push_back(column[i]);
  }
  return rows;
}

std::string npy(std::string dictionary, const std::string& numbers = "") {
  dictionary += '\n';
  return std::string("\x93NUMPY\x01\x00", 8) + static_cast<char>(dictionary.size()) + '\0' +
         dictionary + numbers;
}

std::string npy(const std::string& type, const std::string& shape, const std::string& numbers) {
  return npy("{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + "}", numbers);
}

std::string market(const std::string& rest) {
  return "%%MatrixMarket matrix " + rest;
}

class Arrays : public FileTest {
 protected:
  Rows rows(const std::string& text) {
    return rows_in(read_array(file(text), {.on_warning = options().on_warning}));
  }
  void expect_bad(const std::string& text, const std::string& message) {
    expect_error([&] { rows(text); }, message);
  }
};

TEST_F(Arrays, TablesAsSpreadsheetsSaveThem) {
  for (const char* text : {
           "1.5,-2\n30,4e-1\n",
           "\uFEFF1.5,-2\r\n30,0.4",
           "1.5\t-2\n\n30\t0.4\n\n",
           "  1.5   -2\n 30  0.4 # note\n",
           "1,5;-2\r30;0,4\r",
           "sep=|\n1.5|-2\n30|0.4\n",
           "\"1,5\",\"-2\"\n\"30\",\"0,4\"\n",
           "Readings of May 2024,,\n,,\nleft,right,\n1.5,-2,\n30,0.4,\n,,\n",
           ",0,1\n0,1.5,-2\n1,30,0.4\n",
           "\"a\" \"b\"\n\"1\" 1.5 -2\n\"2\" 30 0.4\n",
           "name,a,b\nfirst,1.5,\u22122\nsecond,+30,.4\n",
       }) {
    EXPECT_EQ(rows(text), (Rows{{1.5, -2}, {30, 0.4}})) << text;
  }
}

TEST_F(Arrays, WhatIsSkippedOrDoubtfulIsSaid) {
  rows("a,b\n1.5,2\n");
  ASSERT_EQ(warnings_.size(), 1);
  EXPECT_PRED_FORMAT2(::testing::IsSubstring, "header", warnings_[0]);
  expect_bad("\"1,000\",2\n\"2,500\",4\n", "thousands");
  expect_bad("1,05\n2,5\n", "one number with a comma");
  expect_bad("1,5;2\n3.5;4\n", "mix points and commas");
}

TEST_F(Arrays, BadTablesNameLineAndCause) {
  expect_bad("", "empty");
  expect_bad("only\nwords\n", "no row of numbers");
  expect_bad("1,2,3\n4,5\n", ":2: column 3");
  expect_bad("1,2,3\n4,,6\n", ":2: column 2: the number is missing");
  expect_bad("nan,2\n3,4\n", "NaN");
  expect_bad("1.5,2\n#DIV/0!,4\n", "missing value");
  expect_bad("1.5,2\n3,1e999\n", "not a finite number");
  expect_bad("(1+2j),3\n", "complex");
  expect_bad("1,2\n\"3,4\n", "quote");
  expect_bad("PK\x03\x04zip", "zip archive");
}

TEST_F(Arrays, MatrixMarketInEveryForm) {
  EXPECT_EQ(rows(market("coordinate real general\n% c\n\n2 3 3\n2 3 4\n1 1 1\n1 1 0.5\n")),
            (Rows{{1.5, 0, 0}, {0, 0, 4}}));
  EXPECT_EQ(rows(market("Coordinate PATTERN symmetric\n2 2 2\n1 1\n2 1\n")),
            (Rows{{1, 1}, {1, 0}}));
  EXPECT_EQ(rows(market("array integer general\n2 2\n1\n2\n3\n4\n")), (Rows{{1, 3}, {2, 4}}));
  EXPECT_EQ(rows(market("array real symmetric\n2 2\n1\n2\n3\n")), (Rows{{1, 2}, {2, 3}}));
  EXPECT_EQ(rows(market("array real skew-symmetric\n3 3\n1\n2\n3\n")),
            (Rows{{0, -1, -2}, {1, 0, -3}, {2, 3, 0}}));
  const Matrix wide = read_matrix(file(market("coordinate real general\n9 1000000 1\n9 7 2\n")));
  EXPECT_EQ(std::get<1>(wide)->nonzeros(), 1);
}

TEST_F(Arrays, BadMatrixMarketFiles) {
  expect_bad(market("coordinate complex general\n1 1 1\n1 1 1 1\n"), "complex");
  expect_bad(market("coordinate real general\n2 2 900000000\n1 1 1\n"), "truncated");
  expect_bad(market("coordinate real general\n2 2 1\n1 1 1\n2 2 1\n"), "more entries");
  expect_bad(market("coordinate real general\n2 2 1\n0 1 1\n"), ":3: the row 0 is out of range");
  expect_bad(market("coordinate real general\n2 2 1\n1 1 nan\n"), "not a finite number");
  expect_bad(market("coordinate real general\n999999999 999999999 1\n1 1 1\n"), "absurd");
  expect_bad(market("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n"), "both sides");
  expect_bad(market("array real general\n999999999 999999999\n1\n"), "truncated");
}

TEST_F(Arrays, NpyIsMappedAndBadOnesAreRefused) {
  const DenseArray array = read_array(file(npy(">i2", "(2,)", std::string("\x01\x02\xFF\xFE"))));
  EXPECT_TRUE(array.is_mapped);
  EXPECT_EQ(rows_in(array), (Rows{{258}, {-2}}));
  expect_bad(npy("<c16", "(1,)", std::string(16, 0)), "complex");
  expect_bad(npy("|O", "(1,)", ""), "Python objects");
  expect_bad(npy("<f8", "(2, 2)", std::string(31, 0)), "truncated");
  expect_bad(npy("<f8", "(1000000000, 1000000000)", ""), "truncated");
  expect_bad(npy("<f8", "(99999999999999999999,)", ""), "limit");
  expect_bad(npy("|u1", "(2, 2, 2)", std::string(8, 0)), "3 dimensions");
  expect_bad(npy("<f8", "(0, 3)", ""), "empty");
  expect_bad(npy("<f8", "(1,)", std::string(8, '\xFF')), "row 1, column 1 is NaN");
  expect_bad(npy("{'descr': '<f8'}").substr(0, 14), "truncated");
}

TEST_F(Arrays, WrittenNumbersReadBackExactlyAlsoThroughAScratchFile) {
  const double least = std::numeric_limits<double>::denorm_min();
  const auto array =
      DenseArray::of({0, 1, 0.1 + 0.2, -1e300, least, 1.0 / 3}, 2, 3, Layout::by_columns);
  for (const char* name : {"x.npy", "x.CSV", "x.tsv", "x.npy.gz"}) {
    write_array(folder_ / name, array);
    EXPECT_EQ(rows_in(read_array(folder_ / name)), rows_in(array)) << name;
    const DenseArray spilled = read_array(folder_ / name, {.memory_limit = 64});
    EXPECT_TRUE(spilled.is_mapped) << name;
    EXPECT_EQ(rows_in(spilled), rows_in(array)) << name;
  }
  expect_error([&] { write_array(folder_ / "x.xlsx", array); }, "does not tell the format");
}

}  // namespace
}  // namespace infimum::testing
