#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "base/random.hpp"
#include "infimum/linear_program.hpp"
#include "linalg/dense/dense_kernels.hpp"
#include "linalg/dense/dense_lu.hpp"

namespace infimum::linalg {
namespace {

using Numbers = std::vector<double>;

/// Multiples of 1/4 in [-2, 2]: their sums and products are exact in any order.
Numbers quarters(Random& random, Index count) {
  Numbers numbers(count);
  for (double& x : numbers) x = (random.below(17) - 8) / 4.0;
  return numbers;
}

DenseMatrix random_matrix(Random& random, Index rows, Index cols) {
  DenseMatrix a(rows, cols);
  for (Index j = 0; j < cols; ++j) std::ranges::copy(quarters(random, rows), &a.view()(0, j));
  return a;
}

/// Runs `test` on every instruction set that this processor has, at sizes with every tail.
void for_each_target_and_size(void (*test)(const DenseKernels&, Random&, Index)) {
  for (int level = 0; level <= static_cast<int>(best_simd_level()); ++level) {
    SCOPED_TRACE(level);
    const DenseKernels& kernels = dense_kernels(static_cast<SimdLevel>(level));
    Random random;
    for (Index size = 0; size < 35; ++size) test(kernels, random, size);
  }
}

TEST(DenseKernels, VectorLoopsMatchScalarLoops) {
  for_each_target_and_size([](const DenseKernels& kernels, Random& random, Index size) {
    const Numbers x = quarters(random, size);
    Numbers y = quarters(random, size + 1);  // The last entry must stay as it is.
    Numbers expected = y;
    SignedSum sum;
    double largest = 0;
    for (Index i = 0; i < size; ++i) {
      sum.total += x[i] * y[i];
      sum.magnitude += std::abs(x[i] * y[i]);
      largest = std::max(largest, std::abs(x[i]));
      expected[i] += 3 * x[i];
      if (std::abs(expected[i]) < 1) expected[i] = 0;
    }
    EXPECT_EQ(kernels.dot(x, y.data()).total, sum.total);
    EXPECT_EQ(kernels.dot(x, y.data()).magnitude, sum.magnitude);
    EXPECT_EQ(kernels.largest_magnitude(x), largest);
    kernels.add_scaled(std::span(y).first(size), 3, x.data());
    kernels.drop_small(std::span(y).first(size), 1);
    EXPECT_EQ(y, expected);
  });
}

TEST(DenseKernels, RankOneUpdateGivesEntriesAndNorms) {
  for_each_target_and_size([](const DenseKernels& kernels, Random& random, Index rows) {
    for (const Lines lines : {Lines::rows, Lines::columns}) {
      const Index cols = random.below(20);
      const DenseMatrix before = random_matrix(random, rows, cols);
      const DenseMatrix a(rows, cols);
      a.view().copy_from(before.view());
      const Numbers u = quarters(random, rows);
      const Numbers v = quarters(random, cols);
      Numbers norms(rows + cols, 1);
      Numbers expected = norms;
      kernels.rank_one_update(a.view(), u.data(), v.data(), lines, norms.data());
      for (Index j = 0; j < cols; ++j) {
        for (Index i = 0; i < rows; ++i) {
          const double entry = before.view()(i, j) + u[i] * v[j];
          ASSERT_EQ(a.view()(i, j), entry);
          expected[lines == Lines::rows ? i : j] += entry * entry;
        }
      }
      EXPECT_EQ(norms, expected);
    }
  });
}

TEST(DenseKernels, LowRankUpdatesAddUp) {
  for_each_target_and_size([](const DenseKernels& kernels, Random& random, Index rows) {
    const Index cols = 1 + random.below(9);
    const Index depth = 1 + random.below(64);
    Numbers a = quarters(random, rows * cols);
    Numbers u = quarters(random, rows * depth);
    Numbers v = quarters(random, cols * depth);
    Numbers expected = a;
    for (Index k = 0; k < rows * cols; ++k) {
      for (Index p = 0; p < depth; ++p)
        expected[k] += u[p * rows + k % rows] * v[p * cols + k / rows];
    }
    kernels.low_rank_update({a.data(), rows, cols, rows}, {u.data(), rows, depth, rows},
                            {v.data(), cols, depth, cols});
    EXPECT_EQ(a, expected);
  });
}

TEST(DenseKernels, SketchUpdatesAddUp) {
  for_each_target_and_size([](const DenseKernels& kernels, Random& random, Index) {
    constexpr Index kLines = 2 * SketchBlock::kLines;
    const Numbers numbers = quarters(random, kLines + SketchBlock::kBuckets);
    const std::vector<float> u(numbers.begin(), numbers.begin() + kLines);
    const std::vector<float> v(numbers.begin() + kLines, numbers.end());
    std::vector<SketchBlock> blocks(2);
    std::vector<float> norms(kLines);
    for (int i = 0; i < 2; ++i) kernels.update_sketch(blocks, u.data(), v.data(), norms.data());
    for (Index line = 0; line < kLines; ++line) {
      float norm = 0;
      for (Index k = 0; k < SketchBlock::kBuckets; ++k) {
        const float entry = 2 * u[line] * v[k];
        ASSERT_EQ(blocks[line / SketchBlock::kLines].entry[k][line % SketchBlock::kLines], entry);
        norm += entry * entry;
      }
      EXPECT_EQ(norms[line], norm);
    }
  });
}

TEST(DenseKernels, PricingAndStepsMatchScalarLoops) {
  for_each_target_and_size([](const DenseKernels& kernels, Random& random, Index size) {
    const Numbers value = quarters(random, size);
    const Numbers rate = quarters(random, size);
    const auto some_infinite = [&](double finite) {
      Numbers numbers(size);
      for (double& x : numbers) x = random.below(3) == 0 ? finite * kInfinity : finite;
      return numbers;
    };
    const Numbers lower = some_infinite(-1);
    const Numbers upper = some_infinite(0.5);
    const Numbers weight = some_infinite(2);
    const Numbers toll = some_infinite(1);
    const BoundedValues x{value, lower.data(), upper.data()};
    Numbers steps(size);
    const double longest =
        kernels.steps_to_bounds(x, {rate.data(), -1, 0.25, 0.125, toll.data()}, steps.data());

    Index best = -1;
    double best_violation = 0.25;
    double expected_longest = kInfinity;
    for (Index i = 0; i < size; ++i) {
      const double violation = std::max(lower[i] - value[i], value[i] - upper[i]);
      if (violation > best_violation && weight[i] < kInfinity) {
        best = i;
        best_violation = violation;
      }
      const double room = std::max(rate[i] < 0 ? upper[i] - value[i] : value[i] - lower[i], 0.0);
      const double speed = std::abs(rate[i]);
      EXPECT_DOUBLE_EQ(steps[i], speed > 0.25 ? room / speed : kInfinity);
      if (speed > 0.25 && toll[i] == kInfinity) {
        expected_longest = std::min(expected_longest, (room + 0.125) / speed);
      }
    }
    EXPECT_EQ(kernels.steepest_violation(x, weight.data(), 0.25), best);
    EXPECT_DOUBLE_EQ(longest, expected_longest);
  });
}

TEST(DenseLu, SolvesWithTheRegularPartOfASingularMatrix) {
  constexpr Index kSize = 130;
  Random random;
  const DenseMatrix original = random_matrix(random, kSize, kSize);
  const DenseView& a = original.view();
  for (Index i = 0; i < kSize; ++i) {
    a(i, 3) = 0;
    a(i, 70) = a(i, 1) - a(i, 60);
    a(i, kSize - 1) = a(i, 100);
  }
  DenseMatrix copy(kSize, kSize);
  copy.view().copy_from(a);
  const Monitor monitor;
  TaskPool pool(2, monitor);
  const DenseLu lu(std::move(copy), pool);
  ASSERT_EQ(lu.rank(), kSize - 3);

  for (const Form form : {Form::plain, Form::transposed}) {
    const Numbers x = quarters(random, lu.rank());
    Numbers b(lu.rank());
    for (Index i = 0; i < lu.rank(); ++i) {
      for (Index j = 0; j < lu.rank(); ++j) {
        const double entry = a(lu.row_order()[i], lu.col_order()[j]);
        b[form == Form::plain ? i : j] += entry * x[form == Form::plain ? j : i];
      }
    }
    lu.solve(b, form);
    for (Index i = 0; i < lu.rank(); ++i) EXPECT_NEAR(b[i], x[i], 1e-9);
  }
}

}  // namespace
}  // namespace infimum::linalg
