#include "formats/io/output_file.hpp"
#include "infimum/lp_builder.hpp"
#include "infimum/lp_solve.hpp"
#include "infimum/lp_transform.hpp"
#include "scratch.hpp"
#include "support/random_lp.hpp"

namespace infimum {
namespace {

namespace fs = std::filesystem;
using Writing = testing::FileTest;
using Numbers = std::vector<double>;
using enum BasisStatus;

constexpr ModelFormat kFormats[]{ModelFormat::free_mps, ModelFormat::fixed_mps,
                                 ModelFormat::cplex_lp};

LinearProgram numbers_of(LinearProgram lp) {
  lp.name = lp.objective_name = "";
  lp.col_names = lp.row_names = {};
  lp.matrix = transpose(transpose(lp.matrix));
  return lp;
}

LinearProgram small_model(const std::string& first = "x", const std::string& second = "my y") {
  LpBuilder builder;
  builder.add_column(1, 0, 4, first);
  builder.add_column(-2, 0, 1, second);
  builder.add_row(2, {{0, 1}, {1, 1}}, 9, "row 1");
  return builder.build();
}

TEST_F(Writing, RandomModelsSurviveEveryFormat) {
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    LinearProgram lp = testing::random_lp(seed);
    if (seed % 3 == 0 && lp.cols() > 0) lp.integer.assign(lp.cols(), true);
    for (const ModelFormat format : kFormats) {
      write_model(folder_ / "model.gz", lp, {format});
      EXPECT_EQ(numbers_of(read_model(folder_ / "model.gz")), numbers_of(lp)) << seed;
    }
  }
}

TEST_F(Writing, UnfitNamesAreReplacedWithAWarning) {
  for (const char* name : {"end", "1x", "e1", "a+b", "C1", "long name here", "range~1", "$x"}) {
    const LinearProgram lp = small_model(name, name);
    for (const ModelFormat format : kFormats) {
      warnings_.clear();
      write_model(folder_ / "model", lp, options(format));
      EXPECT_EQ(numbers_of(read_model(folder_ / "model")), numbers_of(lp)) << name;
      EXPECT_FALSE(warnings_.empty());
    }
  }
}

TEST_F(Writing, OnlyFixedMpsRounds) {
  LinearProgram lp = small_model();
  lp.cost[0] = 1.0 / 3;
  lp.row_names = {"r"};
  for (const char* name : {"model.mps", "MODEL.LP"}) {
    write_model(folder_ / name, lp);
    EXPECT_EQ(read_model(folder_ / name).cost, lp.cost);
  }
  write_model(folder_ / "model", lp, options(ModelFormat::fixed_mps));
  EXPECT_EQ(read_model(folder_ / "model").cost[0], .33333333333);
  EXPECT_EQ(warnings_.size(), 1U);
}

TEST_F(Writing, CrossedBoundsStayInfeasible) {
  LinearProgram lp = small_model();
  lp.col_upper[0] = -1;
  lp.row_upper[0] = 1;
  write_model(folder_ / "model.lp", lp);
  EXPECT_EQ(numbers_of(read_model(folder_ / "model.lp")), numbers_of(lp));
  write_model(folder_ / "model.mps", lp);
  const LinearProgram copy = read_model(folder_ / "model.mps");
  EXPECT_EQ(copy.col_lower, lp.col_lower);
  EXPECT_EQ(copy.row_lower, (Numbers{2, -kInfinity}));
  EXPECT_EQ(copy.row_upper, (Numbers{kInfinity, 1}));
}

TEST_F(Writing, OutputIsWholeOrAbsent) {
  const fs::path path = file("old");
  formats::OutputFile{path} << std::string(100000, 'x');
  formats::require_writable(path);
  EXPECT_EQ(text_of(path), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder_), {}), 1);

  fs::create_symlink("input", folder_ / "link");
  (formats::OutputFile(folder_ / "link") << "new").commit();
  EXPECT_TRUE(fs::is_symlink(folder_ / "link"));
  EXPECT_EQ(text_of(path), "new");
  expect_error([&] { formats::require_writable(folder_ / "no/file"); }, "no/file: cannot write");
  expect_error([&] { formats::require_writable(folder_); }, "directory");
}

TEST_F(Writing, BasisFiles) {
  const LinearProgram lp = small_model();
  const Basis basis{{basic, at_upper}, {at_lower}};
  write_basis(folder_ / "basis", lp, basis);
  EXPECT_EQ(read_basis(folder_ / "basis", lp), basis);
  EXPECT_PRED_FORMAT2(::testing::IsSubstring, " XL x         row1\n", text_of(folder_ / "basis"));
  EXPECT_EQ(read_basis(file("NAME\n XL x         row 1\n UL my y\nENDATA"), lp), basis);
  const LinearProgram clashing = small_model("a b", "ab");
  write_basis(folder_ / "basis", clashing, basis);
  EXPECT_EQ(read_basis(folder_ / "basis", clashing), basis);
  EXPECT_EQ(read_basis(file("NAME t VALUES\n XL x row1 1.\n UL myy _dummy_ 1.\nENDATA"), lp),
            basis);
  expect_error([&] { (void)read_basis(file("NAME\n UL q\nENDATA"), lp); }, ":2: the model has no");
  expect_error([&] { (void)read_basis(file("NAME\n UL x\n LL x\nENDATA"), lp); }, "twice");
  expect_error([&] { (void)read_basis(file("NAME\n UL x\n"), lp); }, "ENDATA");
}

TEST_F(Writing, SolutionsSurviveWithAnyNames) {
  const LinearProgram lp = small_model("\"\\\n\xE9", "\"\\\n\xE9");
  const LpSolution solution{Status::optimal, 0.1,        {1.0 / 3, 5e-324},
                            {1.0 / 3},       {-1.5e300}, {12345678901234567e3, 0}};
  write_solution(folder_ / "s.json.gz", lp, solution);
  const LpSolution copy = read_solution(folder_ / "s.json.gz", lp);
  EXPECT_EQ(copy.objective, solution.objective);
  EXPECT_EQ(copy.x, solution.x);
  EXPECT_EQ(copy.row_activity, solution.row_activity);
  EXPECT_EQ(copy.y, solution.y);
  EXPECT_EQ(copy.reduced_costs, solution.reduced_costs);
}

TEST_F(Writing, VersionOneSolutionsKeepOpening) {
  const LpSolution optimal = read_solution(file(R"({
    "format_version": 1, "status": "optimal", "objective": -1, "x": {"my y": 1, "x": 1},
    "reduced_costs": {"x": 0, "my y": -3}, "y": {"row 1": 1}, "note": [{"x": "skipped"}],
    "basis": {"columns": {"x": "basic", "my y": "at_upper"}, "rows": {"row 1": "at_lower"}}})"),
                                           small_model());
  EXPECT_EQ(optimal.objective, -1);
  EXPECT_EQ(optimal.reduced_costs, (Numbers{0, -3}));
  EXPECT_EQ(optimal.basis, (Basis{{basic, at_upper}, {at_lower}}));
  const auto ray = file(R"({"format_version": 1, "ray": {"row 1": 2}, "status": "infeasible"})");
  EXPECT_EQ(read_solution(ray, small_model()).dual_ray, Numbers{2});
}

TEST_F(Writing, BadSolutions) {
  const auto reading = [this](const std::string& members) {
    return [=, this] {
      (void)read_solution(file("{\"status\": \"optimal\",\n" + members), small_model());
    };
  };
  const std::string version = R"("format_version": 1, )";
  expect_error<SolutionMismatch>(reading(version + R"("x": {"q": 1}})"), ":2: the model has no");
  expect_error<SolutionMismatch>(reading(version + R"("x": {"x": 1}})"), "lacks the column 'my y'");
  expect_error(reading(version + R"("x": {"x": 1, "x": 2}})"), "twice");
  expect_error(reading(version + R"("x": {"x": "1"}})"), "must be a number");
  expect_error(reading(version + R"("x": {"q": 1)"), "truncated");
  expect_error(reading(R"("format_version": 2})"), "newer");
  expect_error(reading("\"a\": " + std::string(1000, '[')), "nests");
}

TEST(StandardForm, KeepsStatusAndOptimum) {
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    const LinearProgram lp = testing::random_lp(seed);
    const LinearProgram form = standard_form(lp);
    EXPECT_EQ(form.sense, Sense::maximize);
    EXPECT_EQ(form.row_lower, form.row_upper);
    EXPECT_EQ(form.col_lower, Numbers(form.cols(), 0));
    EXPECT_EQ(form.col_upper, Numbers(form.cols(), kInfinity));
    const LpResult before = solve(lp);
    const LpResult after = solve(form);
    ASSERT_EQ(after.status, before.status) << seed;
    if (before.status != Status::optimal) continue;
    EXPECT_NEAR(after.objective, (lp.sense == Sense::maximize ? 1 : -1) * before.objective, 1e-7);
  }
}

TEST(StandardForm, NewNamesAvoidOldOnes) {
  LpBuilder builder;
  builder.add_column(1, -kInfinity, kInfinity, "x");
  builder.add_column(1, 0, kInfinity, "x_plus");
  EXPECT_EQ(standard_form(builder.build()).col_names,
            (std::vector<std::string>{"x_plus2", "x_minus", "x_plus"}));
}

}  // namespace
}  // namespace infimum
