#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "infimum/error.hpp"
#include "sim/predict/sliced_model.hpp"

namespace infimum::sim {
namespace {

constexpr Index kSweptStates = 210;
constexpr Index kSweptInputs = 21;
constexpr Index kSweptOutputs = 11;

/// Triangular, with every activation, rows of uneven lengths, and an input that nothing uses.
ImplicitModel tangled_model() {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> uniform(-1, 1);
  Rows rows(kSweptStates + kSweptOutputs);
  ImplicitModel model{.activation = Activation::mixed, .negative_slope = 0.25};
  for (Index row = 0; row < std::ssize(rows); ++row) {
    const double density = 0.4 + uniform(random) / 2;
    for (Index col = 0; col <= kSweptStates + kSweptInputs; ++col) {
      const bool is_allowed = col < kSweptStates ? col < row / 70 * 70 : col != kSweptStates + 3;
      if (is_allowed && uniform(random) < density) rows[row].add(col, uniform(random) / 2);
    }
    const auto activation = static_cast<Activation>(row / 70 == 1 ? random() % 4 : 0);
    if (row < kSweptStates) model.activations.push_back(activation);
  }
  const auto upper = std::span(rows).first(kSweptStates);
  const auto lower = std::span(rows).subspan(kSweptStates);
  model.a = linalg::matrix_of(upper, 0, kSweptStates);
  model.b = linalg::matrix_of(upper, kSweptStates, kSweptInputs + 1);
  model.c = linalg::matrix_of(lower, 0, kSweptStates);
  model.d = linalg::matrix_of(lower, kSweptStates, kSweptInputs + 1);
  return model;
}

/// Every other sample is mostly zeros, and so goes by columns when it is alone.
Vector wavy_samples(Index count) {
  Vector numbers(static_cast<std::size_t>(count) * kSweptInputs);
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    if (k / kSweptInputs % 2 == 1 && k % 5 != 0) continue;
    numbers[k] = static_cast<float>(2 * std::sin(static_cast<double>(k * k)));
  }
  return numbers;
}

/// Forward substitution, column by column.
Vector by_substitution(const ImplicitModel& model, const double* sample) {
  Vector z(kSweptStates);
  Vector y(kSweptOutputs);
  const auto spread = [](const SparseMatrix& matrix, Index col, double value, Vector& sums) {
    for (Index k = matrix.start[col]; k < matrix.start[col + 1]; ++k)
      sums[matrix.index[k]] += matrix.value[k] * value;
  };
  for (Index col = 0; col <= kSweptInputs; ++col) {
    spread(model.b, col, col < kSweptInputs ? sample[col] : 1, z);
    spread(model.d, col, col < kSweptInputs ? sample[col] : 1, y);
  }
  for (Index col = 0; col < kSweptStates; ++col) {
    const double choices[] = {std::max(z[col], 0.0), std::max(z[col], z[col] / 4),
                              1 / (1 + std::exp(-z[col])), std::tanh(z[col])};
    const double x = choices[static_cast<int>(model.activations[col])];
    spread(model.a, col, x, z);
    spread(model.c, col, x, y);
  }
  return y;
}

template <class Real>
void expect_kernels_agree(linalg::SimdLevel level, double tolerance) {
  constexpr std::size_t kLine = kSweepLanes<Real>;
  const ImplicitModel model = tangled_model();
  const SlicedModel sliced{LayeredModel(RowModel(model))};
  ASSERT_FALSE(sliced.sweep<Real>().layers.front().columns.empty());
  const Vector samples = wavy_samples(kLine);
  AlignedVector<Real> lines(sliced.slots() * kLine);
  for (std::size_t k = 0; k < sliced.used_inputs().size() * kLine; ++k)
    lines[k] =
        static_cast<Real>(samples[k % kLine * kSweptInputs + sliced.used_inputs()[k / kLine]]);
  sweep_kernels<Real>(level).sweep_lanes(sliced.sweep<Real>(), lines.data());
  for (std::size_t lane = 0; lane < kLine; ++lane) {
    AlignedVector<Real> slots(sliced.slots());
    for (std::size_t k = 0; k < sliced.used_inputs().size(); ++k)
      slots[k] = lines[k * kLine + lane];
    sweep_kernels<Real>(level).sweep_one(sliced.sweep<Real>(), slots.data());
    const Vector expected = by_substitution(model, &samples[lane * kSweptInputs]);
    for (Index k = 0; k < kSweptOutputs; ++k) {
      const std::size_t slot = sliced.output_slots().first + k;
      EXPECT_NEAR(slots[slot], expected[k], tolerance);
      EXPECT_EQ(slots[slot], lines[slot * kLine + lane]);
    }
  }
}

TEST(Sweep, EveryInstructionSetMatchesSubstitution) {
  for (int level = 0; level <= static_cast<int>(linalg::best_simd_level()); ++level) {
    expect_kernels_agree<double>(static_cast<linalg::SimdLevel>(level), 1e-12);
    expect_kernels_agree<float>(static_cast<linalg::SimdLevel>(level), 1e-4);
  }
}

TEST(Predictor, OutlivesItsModelAndTakesAnyNumberOfSamples) {
  const Predictor predictor(tangled_model());
  const ImplicitModel model = tangled_model();
  for (const Index count : {0, 1, 2, 3, 8, 17, 21, 150}) {
    const Vector samples = wavy_samples(count);
    const std::vector<float> floats(samples.begin(), samples.end());
    for (const DenseArray& inputs :
         {DenseArray::of(samples, count, kSweptInputs),
          DenseArray{floats.data(), count, kSweptInputs, Layout::by_rows, Element::float32}}) {
      for (const SimPrecision precision : {SimPrecision::float64, SimPrecision::float32}) {
        const DenseArray outputs = predictor.predict(inputs, {.precision = precision}).outputs;
        ASSERT_EQ(outputs.rows, count);
        Vector found(kSweptOutputs);
        for (std::size_t sample = 0; sample < static_cast<std::size_t>(count); ++sample) {
          outputs.read(sample * kSweptOutputs, found);
          const Vector expected = by_substitution(model, &samples[sample * kSweptInputs]);
          EXPECT_LT(l1::norm_max(l1::combined(found, -1, expected)),
                    precision == SimPrecision::float64 ? 1e-12 : 1e-4);
        }
      }
    }
  }
}

TEST(Predictor, FindsANumberThatIsNotFiniteInAnyPlace) {
  const Predictor predictor(tangled_model());
  for (Index place = 0; place < 3 * kSweptInputs; ++place) {
    Vector samples = wavy_samples(3);
    samples[place] = place % 2 == 0 ? std::nan("") : -HUGE_VAL;
    const std::vector<float> floats(samples.begin(), samples.end());
    const DenseArray single{floats.data(), 3, kSweptInputs, Layout::by_rows, Element::float32};
    EXPECT_THROW((void)predictor.predict(DenseArray::of(samples, 3, kSweptInputs)), InputError);
    EXPECT_THROW((void)predictor.predict(single), InputError);
  }
}

}  // namespace
}  // namespace infimum::sim
