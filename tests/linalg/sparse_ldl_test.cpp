#include "linalg/ldl/sparse_ldl.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "base/random.hpp"
#include "linalg/ldl/ordering.hpp"

namespace infimum::linalg {
namespace {

/// A matrix whose diagonal dominates, with either sign.
class SymmetricMatrix final : public LdlSource {
 public:
  explicit SymmetricMatrix(Index nodes) : lines(nodes) {}

  void join(Index i, Index j, double value) {
    if (i != j) lines[i][j] = lines[j][i] = value;
  }

  /// Entries between nodes of one sign are outweighed, which makes it quasi-definite.
  void finish(Random& random, double negative_share) {
    for (Index v = 0; v < std::ssize(lines); ++v) {
      for (const auto& entry : lines[v]) graph.index.push_back(entry.first);
      graph.close_node();
      lines[v][v] = (1.0 + graph.degree(v)) * (random.fraction() < negative_share ? -1 : 1);
    }
  }

  void load(Index first, const Index* place, const DenseView& panel) const override {
    for (Index j = 0; j < panel.cols; ++j) {
      for (const auto& [node, value] : lines[order[first + j]]) {
        if (position[node] >= first + j) panel(place[position[node]], j) += value;
      }
    }
  }

  /// The largest error in the solution of a system whose solution is known.
  double solve_error(const Elimination& steps, int threads, Index expected_losses = 0) {
    const Monitor monitor;
    TaskPool pool(threads, monitor);
    SparseLdl ldl(build_fronts(graph, steps, monitor), pool);
    order = ldl.order();
    position = inverse_of(order);
    ldl.allocate();
    double error = 0;
    for (int round = 0; round < 2; ++round) {
      EXPECT_EQ(ldl.factor(*this), expected_losses);
      for (Index v = 0; v < graph.nodes(); ++v)
        ldl.vector()[position[v]] = times(v, [&](Index k) { return std::sin(k + round); });
      ldl.solve();
      for (Index v = 0; v < graph.nodes(); ++v) {
        const double miss =
            times(v, [&](Index k) { return ldl.vector()[position[k]] - std::sin(k + round); });
        error = std::abs(miss) <= error ? error : std::abs(miss);
      }
    }
    return error;
  }

  std::vector<std::map<Index, double>> lines;
  Graph graph;
  std::vector<Index> order;
  std::vector<Index> position;

 private:
  template <class Vector>
  [[nodiscard]] double times(Index row, const Vector& x) const {
    double sum = 0;
    for (const auto& [node, value] : lines[row]) sum += value * x(node);
    return sum;
  }
};

SymmetricMatrix random_symmetric(Random& random, Index order, Index edges, double negative_share) {
  SymmetricMatrix matrix(order);
  for (Index k = 0; k < edges; ++k) {
    const Index i = random.below(order);
    const Index j = random.below(order);
    matrix.join(i, j, random.fraction() - 0.5);
  }
  matrix.finish(random, negative_share);
  return matrix;
}

TEST(SparseLdl, CountsTheFillOfPlainElimination) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Index order = 1 + random.below(40);
    const Graph graph = random_symmetric(random, order, random.below(3 * order), 0).graph;
    std::vector<Index> natural(order);
    std::iota(natural.begin(), natural.end(), 0);
    const Elimination steps = eliminate(graph, natural);
    std::vector<std::set<Index>> later(order);
    const std::vector<Index> position = inverse_of(steps.order);
    for (Index v = 0; v < order; ++v) {
      for (const Index w : graph.neighbours(v)) later[v].insert(w);
      later[v].erase(later[v].begin(), later[v].upper_bound(v));
      ASSERT_EQ(steps.below[position[v]], std::ssize(later[v])) << seed;
      for (const Index w : later[v]) later[w].insert(later[v].begin(), later[v].end());
    }
  }
}

TEST(SparseLdl, SolvesDefiniteAndQuasiDefiniteSystems) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Index order = 1 + random.below(120);
    SymmetricMatrix matrix =
        random_symmetric(random, order, random.below(4 * order), seed % 3 * 0.5);
    ASSERT_LT(matrix.solve_error(order_by_degree(matrix.graph), 1), 1e-12) << seed;
    ASSERT_LT(matrix.solve_error(order_by_dissection(matrix.graph, {}), 2), 1e-12) << seed;
  }
}

TEST(SparseLdl, SharesLargeFrontsAmongThreads) {
  Random random(1);
  SymmetricMatrix matrix = random_symmetric(random, 2500, 14000, 0.4);
  const Elimination steps = order_by_dissection(matrix.graph, {});
  ASSERT_GT(std::ranges::max(steps.below), 900);
  EXPECT_LT(matrix.solve_error(steps, 1), 1e-11);
  EXPECT_LT(matrix.solve_error(steps, 2), 1e-11);
}

TEST(SparseLdl, OrdersAGridWithHubsSparsely) {
  constexpr Index kSide = 120;
  constexpr Index kCells = kSide * kSide;
  Random random(2);
  SymmetricMatrix matrix(kCells + 3);
  for (Index v = 0; v < kCells; ++v) {
    if (v % kSide > 0) matrix.join(v, v - 1, -1);
    if (v >= kSide) matrix.join(v, v - kSide, -1);
    matrix.join(v, kCells + v % 3, 0.5);
  }
  matrix.finish(random, 0.1);
  for (const Elimination& steps :
       {order_by_degree(matrix.graph), order_by_dissection(matrix.graph, {})}) {
    EXPECT_LT(steps.entries, kCells * kSide / 4);  // A band would take four times this.
    EXPECT_LT(matrix.solve_error(steps, 2), 1e-10);
  }
}

TEST(SparseLdl, DropsThePivotOfADependentRow) {
  SymmetricMatrix matrix(3);
  matrix.join(0, 1, 2);
  Random random;
  matrix.finish(random, 0);  // The first two rows are now equal.
  EXPECT_LT(matrix.solve_error(order_by_degree(matrix.graph), 1, 1), 1e-14);
}

TEST(SparseLdl, KernelsAgreeAtEveryVectorWidth) {
  for (const SimdLevel level : {SimdLevel::baseline, SimdLevel::avx2, SimdLevel::avx512}) {
    for (Index order = 1; order < 80 && level <= best_simd_level(); order += 3) {
      // min(i, j) + 1 is L Lᵀ for the triangle of ones.
      std::vector<double> a(static_cast<std::size_t>(order) * order);
      const DenseView view{a.data(), order, order, order};
      std::vector<double> pivots(order);
      std::vector<double> x(order);
      for (Index j = 0; j < order; ++j) {
        for (Index i = 0; i < order; ++i) x[i] += view(i, j) = std::min(i, j) + 1;
        pivots[j] = view(j, j);
      }
      const FrontKernels kernels = front_kernels(level);
      ASSERT_EQ(kernels.factor(view, pivots.data()), 0);
      const std::array front{Front{.pivots = order}};
      std::vector<double> work(order);
      kernels.forward(front, nullptr, a.data(), x.data(), work.data());
      kernels.backward(front, nullptr, a.data(), x.data(), work.data());
      EXPECT_EQ(pivots, std::vector(order, 1.0));
      EXPECT_EQ(x, std::vector(order, 1.0));
    }
  }
}

}  // namespace
}  // namespace infimum::linalg
