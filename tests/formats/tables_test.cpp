#include <complex>

#include "formats/scratch.hpp"
#include "infimum/matrix_files.hpp"

namespace infimum::testing {
namespace {

using namespace std::complex_literals;
using ComplexRows = std::vector<std::vector<std::complex<double>>>;
using Names = std::vector<std::string>;

/// What NumPy, SciPy and matio wrote into the fuzzers' seeds.
const ComplexRows kSeedMatrix{{1. + 2i, 0, -2.5 - 1i}, {0, 4, 3i}};
const std::string kSeeds = INFIMUM_SOURCE_DIR "/tests/fuzz/seeds/";

ComplexRows numbers_of(const Table& table) {
  const DenseArray real = to_finite_array(table.real, "real");
  ComplexRows rows(real.rows);
  for (Index j = 0; j < real.cols; ++j) {
    for (Index i = 0; i < real.rows; ++i) {
      rows[i].emplace_back(
          real.column(j)[i],
          table.imaginary ? to_finite_array(*table.imaginary, "imaginary").column(j)[i] : 0);
    }
  }
  return rows;
}

class Tables : public FileTest {
 protected:
  Table table(const std::string& text, const std::string& response = "", const Names& drop = {}) {
    return read_table(file(text), {.response_column = response, .dropped_columns = drop});
  }
  ComplexRows numbers(const std::string& text) { return numbers_of(table(text)); }
  void expect_bad(const std::string& text, const std::string& message,
                  const std::string& response = "", const Names& drop = {}) {
    expect_error([&] { table(text, response, drop); }, message);
  }
};

TEST_F(Tables, ComplexNumbersInBinaryFiles) {
  Names paths{"npy/complex.npy", "npz/csr.npz", "npz/coo.npz", "npz/named.npz:dense"};
  if (INFIMUM_HAS_MATIO != 0) {
    paths.emplace_back("mat/level4.mat:dense");
    expect_bad(text_of(INFIMUM_SOURCE_DIR "/tests/formats/hdf5.mat").substr(0, 3000), "truncated");
    expect_error([] { static_cast<void>(read_table(kSeeds + "mat/level4.mat:sparse")); }, "-v7");
    for (const std::string name : {"mat/plain", "mat/compressed", "../../formats/hdf5"}) {
      paths.insert(paths.end(), {name + ".mat:dense", name + ".mat:sparse"});
    }
  }
  for (const std::string& path : paths) {
    const Table found = read_table(kSeeds + path);
    EXPECT_EQ(numbers_of(found), kSeedMatrix) << path;
    const bool is_sparse = path.ends_with("sparse") || path.ends_with("npz");
    EXPECT_EQ(found.real.index(), is_sparse ? 1 : 0) << path;
    expect_error([&] { static_cast<void>(read_matrix(kSeeds + path)); }, "complex");
  }
}

TEST_F(Tables, ComplexNumbersAsText) {
  for (const char* text : {
           " (1.0e+00+2.0e+00j)  (0.0e+00+0.0e+00j)  (-2.5e+00-1.0e+00j)\n 0 4 (0+30e-1j)\n",
           ",0,1,2\n0,(1+2j),0j,(-2.5-1j)\n1,0j,(4+0j),3j\n",
           "1+2i,0+0i,-2.5-1i\n0+0i,4+0i,0+3i\n",
           "1 + 2i;0;-2,5-i\n0;4;3I\n",
           "%%MatrixMarket matrix array complex general\n2 3\n1 2\n0 0\n0 0\n4 0\n-2.5 -1\n0 3\n",
       }) {
    EXPECT_EQ(numbers(text), kSeedMatrix) << text;
  }
  EXPECT_EQ(numbers("1,2\n3,4j\n"), (ComplexRows{{1, 2}, {3, 4i}}));
  EXPECT_FALSE(table("1.5,2\n").imaginary);
  expect_bad("1+2j,1+2+3j\n", "column 2");

  const std::string market = "%%MatrixMarket matrix ";
  const ComplexRows hermitian{{1, 2. + 3i}, {2. - 3i, 0}};
  EXPECT_EQ(numbers_of(read_table(kSeeds + "market/hermitian.mtx")), hermitian);
  EXPECT_EQ(numbers(market + "array complex hermitian\n2 2\n1 0\n2 -3\n0 0\n"), hermitian);
  EXPECT_EQ(numbers(market + "coordinate complex skew-symmetric\n2 2 1\n2 1 2 3\n"),
            (ComplexRows{{0, -2. - 3i}, {2. + 3i, 0}}));
  expect_bad(market + "coordinate complex hermitian\n1 1 1\n1 1 1 1\n", "must be real");
  expect_bad(market + "coordinate complex general\n1 1 1\n1 1 1\n", "imaginary part is missing");
}

TEST_F(Tables, WrittenComplexNumbersReadBackExactly) {
  const auto real = DenseArray::of({0, -1e-300, 1.0 / 3, 1e22}, 2, 2, Layout::by_columns);
  const auto imaginary = DenseArray::of({0, 1e-7, -0.1, -1e300}, 2, 2);
  for (const char* name : {"z.npy", "z.csv", "z.tsv"}) {
    write_complex_array(folder_ / name, real, imaginary);
    EXPECT_EQ(numbers_of(read_table(folder_ / name, {.memory_limit = 16})),
              (ComplexRows{{0, {1.0 / 3, 1e-7}}, {{-1e-300, -0.1}, {1e22, -1e300}}}));
  }
  expect_error([&] { write_complex_array(folder_ / "z.npy", real, DenseArray::of({1}, 1, 1)); },
               "differ in shape");
}

TEST_F(Tables, BooleansAreOneAndZero) {
  EXPECT_EQ(numbers("a,b\nTrue,2.5\nFALSE,3\n"), (ComplexRows{{1, 2.5}, {0, 3}}));
  EXPECT_EQ(numbers("true\tfalse\n"), (ComplexRows{{1, 0}}));
  expect_bad("True\n2.5\n", ":2: column 1: '2.5' mixes");
  expect_bad("2.5\nTrue\n", ":2: column 1: 'True' mixes");
}

TEST_F(Tables, AnEmptyCornerMarksAHeaderUnlessItMayBeAMissingNumber) {
  for (const char* text :
       {",400,410\n7,1.5,2\n3,3,4\n", "Spectra\n\t400\t410\na\t1.5\t2\nb\t3\t4\n",
        ";400;410\n0,1;1,5;2\n0,2;3;4\n"}) {
    EXPECT_EQ(numbers(text), (ComplexRows{{1.5, 2}, {3, 4}})) << text;
    EXPECT_EQ(table(text).column_names, (Names{"400", "410"})) << text;
  }
  expect_bad(",2,3\n0.5,1,1\n0.1,1,1\n0.7,1,1\n", ":1: column 1: the number is missing");
  expect_bad(",2,3\n,4,5\n,6,7\n", ":1: column 1: the number is missing");
  expect_bad("a,b,c\n,2,3\n4,5,6\n", ":2: column 1: the number is missing");
}

TEST_F(Tables, ColumnsAreChosenByName) {
  for (const char* text : {
           "id,a,y,city,b,note\n7,1,10,Paris,2,\n8,3,20,,4,late\n",
           "Sales by city\n\nID;a;Y;City;b;note\n;m;kg;;m;\nx;1;10;5;2;a\n8;3;20;;4;\n",
           ",id,a,y,city,b,note\n0,7,1,10,\"a,b\",2,\n1,8,3,20,NA,4,\n",
           "# id a y city b note\n7 1 10 0 2 0\n8 3 20 0 4 0\n",
           R"("id" "a" "y" "city" "b" "note"
"1" "p" 1 10 0 2 0
"2" "q" 3 20 0 4 0
)",
       }) {
    const Table found = table(text, "y", {"id", "city", "note"});
    EXPECT_EQ(numbers_of(found), (ComplexRows{{1, 2}, {3, 4}})) << text;
    EXPECT_EQ(found.response, (std::vector<double>{10, 20})) << text;
    EXPECT_EQ(found.column_names, (Names{"a", "b"})) << text;
  }
  EXPECT_EQ(table("400,410,y\n1,2,3\n", "y").column_names, (Names{"400", "410"}));
  EXPECT_EQ(table("y,Y,\"a \"\"b\"\"\"\n1,2,3\n", "Y").column_names, (Names{"y", "a \"b\""}));
  EXPECT_EQ(read_array(file("city,w,a\nRome,2,\nOslo,3,1\n").string() + ":w").column(0),
            (std::vector<double>{2, 3}));

  expect_bad("a,b\n1,2\n", "no column 'y', only 'a', 'b'", "y");
  expect_bad("1,2\n3,4\n", "no header", "2");
  expect_bad("y,a,y\n1,2,3\n", "columns 1 and 3 are both named", "y");
  expect_bad("y,a\n1,2\n", "no column is left", "y", {"a"});
  expect_bad("y,a\n1,2\n", "both the response and dropped", "y", {"y"});
  expect_bad("y,a,city\n1,2,Rome\n", "'Rome' is not a number; the column is 'city'", "y");
  expect_bad("y,a,b,note\n1,2,3,x\n1,3,4\n", ":3: column 4", "y", {"note"});
  expect_bad("1 1:2\n", "only in CSV", "y");
}

TEST_F(Tables, NamesStayTextAndTheNumbersReadBack) {
  const auto array = DenseArray::of({1, 2, 3, 4}, 4, 1);
  write_named_array(folder_ / "x.csv", array, {"name", "x"}, {"=1+1", "400", "a,b", "#é"});
  EXPECT_EQ(text_of(folder_ / "x.csv"), "\uFEFFname,x\n'=1+1,1\n'400,2\n\"a,b\",3\n\"#é\",4\n");
  EXPECT_EQ(read_array(folder_ / "x.csv").column(0), array.column(0));
}

TEST_F(Tables, LibsvmHoldsItsResponse) {
  for (const char* text : {"0\n-1 1:2 3:4\n+1 2:5\n", "0 \r\n\r\n-1 qid:3 2:4 0:2 # a:b\r\n1\t1:5",
                           "My data\n0\n-1 1:2 3:4\n1 2:5\n"}) {
    EXPECT_EQ(numbers(text), (ComplexRows{{0, 0, 0}, {2, 0, 4}, {0, 5, 0}})) << text;
    EXPECT_EQ(read_array(file(text)).column(0), (std::vector<double>{0, -1, 1})) << text;
  }
  EXPECT_EQ(numbers("# Column indices are zero-based\n1 1:2\n"), (ComplexRows{{0, 2}}));
  expect_bad("1 1:2 1:3\n", ":1: the libsvm row has index 1 twice");
  expect_bad("1,2 1:2\n", "lists of labels");
  expect_bad("1:2 2:3\n", "no label");
  expect_bad("1 1:2\n1 2\n", ":2: '2' is not INDEX:VALUE");
  expect_bad("1 1:nan\n", "not a finite number");
  expect_bad("1 900000000:1\n", "absurd");
  expect_bad("1 99999999999:1\n", "limit");
}

TEST_F(Tables, OctaveTextOfSeveralVariablesIsNotJoined) {
  const std::string matrix = "# name: A\n# type: matrix\n# rows: 1\n# columns: 2\n 1.5 2\n\n";
  EXPECT_EQ(numbers(matrix), (ComplexRows{{1.5, 2}}));
  expect_bad(matrix + matrix, "save -v7");
}

}  // namespace
}  // namespace infimum::testing
