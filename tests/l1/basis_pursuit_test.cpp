#include <gtest/gtest.h>

#include "l1/design/row_store.hpp"
#include "l1/problems.hpp"
#include "l1/pursuit/projection_kernel.hpp"

namespace infimum::testing {
namespace {

using l1::norm;

/// min Σ(p + q) with A(p - q) = b.
LpResult as_linear_program(Table a, const Vector& b) {
  LpBuilder builder;
  for (Index j = 0; j < 2 * a.n; ++j) builder.add_column(1);
  for (Index i = 0; i < a.m; ++i) {
    std::vector<Term> terms;
    for (Index j = 0; j < a.n; ++j)
      terms.insert(terms.end(), {{j, a.at(i, j)}, {a.n + j, -a.at(i, j)}});
    builder.add_row(b[i], terms, b[i]);
  }
  return solve(builder.build());
}

void expect_certificate(const Table& a, const Vector& b, double sigma,
                        const PursuitResult& result) {
  ASSERT_EQ(to_string(result.status), "optimal");
  EXPECT_LE(distance(a.times(result.x), b), sigma > 0 ? sigma : 1e-8 * norm(b));
  const double bound =
      (l1::dot(b, result.y) - sigma * norm(result.y)) / l1::norm_max(a.transposed_times(result.y));
  EXPECT_NEAR(l1::norm_1(result.x), bound, 1.01e-8 * bound);
}

class EachMethod : public ::testing::TestWithParam<PursuitMethod> {
 protected:
  EachMethod() { options.method = GetParam(); }

  PursuitOptions options;
  Random random{5};
};

INSTANTIATE_TEST_SUITE_P(BasisPursuit, EachMethod,
                         ::testing::Values(PursuitMethod::automatic, PursuitMethod::admm));

TEST_P(EachMethod, MatchesTheLinearProgramOnBothSidesOfTheThreshold) {
  for (int trial = 0; trial < 120 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    const Index rows = 1 + random.below(40);
    Table a(random, rows, std::max(1, rows - 3 + random.below(3 * rows + 4)));
    if (trial % 4 == 1) {  // Ties, repeated columns and dependent rows.
      for (double& value : a.values) value = std::round(value / 2);
    }
    for (Index i = 0; trial % 4 == 2 && i < a.m; ++i) {
      const double scale = std::pow(10, random.below(7) - 3);
      for (Index j = 0; j < a.n; ++j) a.at(i, j) *= scale;
    }
    for (Index j = 0; trial % 4 == 3 && j < a.n; ++j)
      a.at(a.m - 1, j) = a.at(0, j) - 2 * a.at(a.m / 3, j);
    const Vector b = a.times(sparse_signal(random, a.n, 1 + random.below(rows)));
    if (norm(b) == 0) continue;
    const PursuitResult result = basis_pursuit(a.forms()[trial / 4 % 4], b, options);
    expect_certificate(a, b, 0, result);
    EXPECT_NEAR(result.objective, as_linear_program(a, b).objective, 1e-6 * result.objective);
  }
}

TEST_P(EachMethod, RecoversASparseSignalExactlyInAnyUnits) {
  const Table a(random, 128, 512);
  const Vector x = sparse_signal(random, a.n, 14);
  for (const double unit : {1e-200, 1.0, 1e200}) {
    const PursuitResult result = basis_pursuit(a.dense(), l1::times(unit, a.times(x)), options);
    EXPECT_LT(distance(l1::times(1 / unit, result.x), x), 1e-12);
    EXPECT_EQ(l1::signs(result.x), l1::signs(x));
    EXPECT_LT(result.iterations, 200);
  }
}

TEST_P(EachMethod, ReallyMeetsSigma) {
  for (int trial = 0; trial < 40 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    const Table a(random, 30, 90);
    const Vector b =
        l1::combined(a.times(sparse_signal(random, a.n, 4)), 0.01, Table(random, 30, 1).values);
    options.sigma = norm(b) * std::pow(10, -0.02 - 5 * random.fraction());
    expect_certificate(a, b, options.sigma, basis_pursuit(a.forms()[trial % 4], b, options));
  }
}

TEST_P(EachMethod, ProvesInconsistentSystemsInfeasible) {
  Table a(random, 20, 50);
  for (Index j = 0; j < a.n; ++j) a.at(7, j) = a.at(2, j);
  Vector b = a.times(sparse_signal(random, a.n, 3));
  b[7] += 1e-3;
  for (const Matrix& form : a.forms()) {
    for (const double sigma : {0.0, 7e-4}) {  // The least residual is 1e-3 / √2.
      options.sigma = sigma;
      const PursuitResult result = basis_pursuit(form, b, options);
      ASSERT_EQ(to_string(result.status), "infeasible");
      EXPECT_NEAR(l1::dot(b, result.y), 1e-3 / std::sqrt(2), 1e-12);
      EXPECT_LT(norm(a.transposed_times(result.y)), 1e-10);
    }
    options.sigma = 8e-4;
    expect_certificate(a, b, options.sigma, basis_pursuit(form, b, options));
  }
}

TEST_P(EachMethod, AnswersTrivialProblems) {
  Table a(random, 3, 5);
  EXPECT_EQ(basis_pursuit(a.dense(), Vector(3), options).objective, 0);
  std::ranges::fill(a.values, 0);
  EXPECT_EQ(basis_pursuit(a.dense(), Vector{3, 4, 0}, options).status, Status::infeasible);
  options.sigma = 5;
  EXPECT_EQ(basis_pursuit(a.dense(), Vector{3, 4, 0}, options).status, Status::optimal);
}

TEST_P(EachMethod, GivesTheSameAnswerInLittleMemory) {
  const Table a(random, 100, 800);
  const Vector x = sparse_signal(random, a.n, 8);
  for (const std::int64_t limit :
       {400000, 20000}) {  // Rows on disk; then no factor or working set.
    options.memory_limit = limit;
    const PursuitResult result = basis_pursuit(a.dense(), a.times(x), options);
    expect_certificate(a, a.times(x), 0, result);
    EXPECT_LT(distance(result.x, x), 1e-6);
  }
}

TEST_P(EachMethod, StopsAtLimitsWithAPoint) {
  const Table a(random, 60, 200);
  options.max_iterations = 2;
  const PursuitResult result = basis_pursuit(a.dense(), Table(random, 60, 1).values, options);
  EXPECT_EQ(result.status, Status::iteration_limit);
  EXPECT_EQ(result.iterations, 2);
  EXPECT_GT(result.objective, 0);
  EXPECT_FALSE(result.evidence.passed);
}

TEST(BasisPursuit, RightHandSidesShareOneFactorisation) {
  Random random(2);
  const Table a(random, 40, 100);
  const Table b(random, 40, 3);
  PursuitOptions options;
  options.method = PursuitMethod::admm;
  const auto results = basis_pursuit_each(a.dense(), b.dense(), options);
  ASSERT_EQ(results.size(), 3U);
  for (Index k = 0; k < 3; ++k) {
    expect_certificate(a, b.dense().column(k), 0, results[k]);
    EXPECT_EQ(results[k].setup_seconds > 0, k == 0);
  }
}

TEST(BasisPursuit, NamesWhatIsWrongWithTheInput) {
  Random random(3);
  Table a(random, 4, 6);
  const auto error = [&](const Matrix& form, const Vector& b) -> std::string {
    try {
      return std::string(to_string(basis_pursuit(form, b).status));
    } catch (const InputError& caught) {
      return caught.what();
    }
  };
  EXPECT_EQ(error(a.dense(), Vector(5)), "A has 4 rows and 6 columns, but b has 5 rows");
  EXPECT_EQ(error(a.dense(), {1, 2, INFINITY, 4}), "b has an infinity in row 3");
  a.at(2, 4) = NAN;
  for (int form = 0; form < 3; ++form)
    EXPECT_EQ(error(a.forms()[form], Vector(4)), "A has NaN in row 3, column 5");
}

TEST(ProjectionKernel, MatchesPlainLoopsOnEveryInstructionSet) {
  Random random(4);
  for (int level = 0; level <= static_cast<int>(linalg::best_simd_level()); ++level) {
    for (Index rows = 1; rows < 11; ++rows) {
      // Rows of 128 KiB go in smaller groups, given a cache of 1 MiB.
      const Index length = rows == 3 || rows == 4 ? 32768 : 48;
      Table a(random, rows + 1, length);  // The last row is v. Whole numbers keep the sums exact.
      for (double& value : a.values) value = std::round(3 * value);
      const l1::Buffer<float> numbers(a.values.size());
      std::ranges::transform(a.values, numbers.data(),
                             [](double value) { return static_cast<float>(value); });
      const l1::Buffer<float> sum(length);
      const std::vector<float> target(rows, 2);
      std::vector<float> misfit(rows);
      l1::run_row_pass({numbers.data(), rows, static_cast<std::size_t>(length),
                        numbers.data() + rows * length, target.data(), misfit.data(), sum.data()},
                       static_cast<linalg::SimdLevel>(level));
      Vector expected =
          l1::combined(a.times(l1::In(a.values).last(length)), -2, Vector(rows + 1, 1.0));
      expected.back() = 0;
      EXPECT_EQ(Vector(sum.data(), sum.data() + length), a.transposed_times(expected));
    }
  }
}

}  // namespace
}  // namespace infimum::testing
