// Random edits of a SimplexSolver, against a plain copy of its model that is solved from scratch.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <optional>

#include "base/random.hpp"
#include "infimum/infimum.hpp"
#include "support/planted_lp.hpp"
#include "support/random_lp.hpp"

namespace infimum {
namespace {

/// Keeps the model as dense rows, with none of the builder's code.
class Mirror {
 public:
  explicit Mirror(const LinearProgram& lp)
      : numbers(lp), entries(lp.rows(), std::vector<double>(lp.cols())) {
    for (Index j = 0; j < lp.cols(); ++j) {
      for (Index k = lp.matrix.start[j]; k < lp.matrix.start[j + 1]; ++k)
        entries[lp.matrix.index[k]][j] = lp.matrix.value[k];
    }
    numbers.col_names.clear();
    numbers.row_names.clear();
  }

  [[nodiscard]] LinearProgram program() const {
    LinearProgram lp = numbers;
    lp.matrix = {static_cast<Index>(entries.size()), static_cast<Index>(lp.cost.size())};
    for (Index j = 0; j < lp.cols(); ++j) {
      for (Index i = 0; i < lp.rows(); ++i) {
        if (entries[i][j] == 0) continue;
        lp.matrix.index.push_back(i);
        lp.matrix.value.push_back(entries[i][j]);
      }
      lp.matrix.start.push_back(static_cast<Index>(lp.matrix.index.size()));
    }
    return lp;
  }

  LinearProgram numbers;
  std::vector<std::vector<double>> entries;
};

class EditedSolver {
 public:
  EditedSolver(const LinearProgram& lp, std::uint32_t seed)
      : solver_(lp), mirror_(lp), first_(lp), random_(seed) {}

  void edit() {
    const int kind = random_.below(24);
    if (kind < 12) return edit_bounds();
    if (kind < 16) return edit_cost();
    if (kind < 18) return save_or_restore();
    saved_.reset();
    if (kind == 18) return add_row();
    if (kind == 19) return add_column();
    if (kind == 20) return remove();
    if (kind == 21) return edit_entry();
    if (kind == 22) return solver_.forget_basis();
    mirror_.numbers.sense = random_.below(2) == 0 ? Sense::minimize : Sense::maximize;
    solver_.set_sense(mirror_.numbers.sense);
  }

  /// Solves in one of the solver's ways, and returns the true status.
  Status compare(std::map<Status, int>& seen) {
    const LinearProgram lp = mirror_.program();
    const LpResult expected = solve(lp);
    const int way = random_.below(4);
    const Status status = way == 0 ? solve_checked(lp, expected) : reoptimize(expected, way);
    ++seen[status];
    if (status == Status::optimal) expect_vertex(lp, expected);
    if (random_.below(3) == 0) expect_basis(lp);
    return expected.status;
  }

  /// Goes back to the first model's bounds, where the rows and columns are still there.
  void reset_bounds() {
    for (Index v = 0; v < cols() + rows(); ++v) {
      const Index i = v - cols();
      if (v < std::min(cols(), first_.cols())) {
        set_bounds(v, first_.col_lower[v], first_.col_upper[v]);
      } else if (i >= 0 && i < first_.rows()) {
        set_bounds(v, first_.row_lower[i], first_.row_upper[i]);
      } else {
        set_bounds(v, -20, 20);
      }
    }
  }

 private:
  [[nodiscard]] Index rows() const { return solver_.rows(); }
  [[nodiscard]] Index cols() const { return solver_.cols(); }
  [[nodiscard]] double sign() const { return mirror_.numbers.sense == Sense::minimize ? 1 : -1; }
  double small() { return random_.below(9) - 4; }
  static double slack_of(double value) { return 1e-6 * (1 + std::abs(value)); }

  void set_bounds(Index v, double lower, double upper) {
    LinearProgram& lp = mirror_.numbers;
    (v < cols() ? lp.col_lower[v] : lp.row_lower[v - cols()]) = lower;
    (v < cols() ? lp.col_upper[v] : lp.row_upper[v - cols()]) = upper;
    v < cols() ? solver_.set_column_bounds(v, lower, upper)
               : solver_.set_row_bounds(v - cols(), lower, upper);
  }

  void edit_bounds() {
    const Index v = random_.below(cols() + rows());
    double lower = small() - 2;
    double upper = lower + random_.below(8);
    const int kind = random_.below(20);
    if (kind < 3) lower = -kInfinity;
    if (kind >= 2 && kind < 6) upper = kInfinity;
    if (kind == 6) upper = lower - 1;
    if (kind == 7 && v < cols()) upper = 1e9;
    if (kind == 9) upper = 1e13;
    if (kind == 8) lower = -1e30;
    set_bounds(v, lower, upper);
  }

  void edit_cost() {
    const Index j = random_.below(cols());
    solver_.set_cost(j, mirror_.numbers.cost[j] = small() * (random_.below(20) == 0 ? 1e11 : 1));
  }

  void edit_entry() {
    if (rows() == 0) return;
    const Index i = random_.below(rows());
    const Index j = random_.below(cols());
    solver_.set_entry(i, j, mirror_.entries[i][j] = small());
  }

  void add_row() {
    std::vector<Term> terms;
    std::vector<double>& row = mirror_.entries.emplace_back(cols());
    for (int k = 0; k < 3; ++k) {
      terms.push_back({random_.below(cols()), small()});
      row[terms.back().col] += terms.back().coefficient;
    }
    const double upper = small() + 4;
    mirror_.numbers.row_lower.push_back(-kInfinity);
    mirror_.numbers.row_upper.push_back(upper);
    solver_.add_row(-kInfinity, terms, upper);
  }

  void add_column() {
    LinearProgram& lp = mirror_.numbers;
    const Index j = solver_.add_column(lp.cost.emplace_back(small()), lp.col_lower.emplace_back(0),
                                       lp.col_upper.emplace_back(5));
    for (Index i = 0; i < rows(); ++i) {
      const double entry = random_.below(rows()) < 3 ? small() : 0;
      solver_.set_entry(i, j, mirror_.entries[i].emplace_back(entry));
    }
  }

  void remove() {
    LinearProgram& lp = mirror_.numbers;
    const auto erase = [](Index k, auto&... lists) { (lists.erase(lists.begin() + k), ...); };
    if (rows() > 0 && random_.below(2) == 0) {
      const Index i = random_.below(rows());
      erase(i, lp.row_lower, lp.row_upper, mirror_.entries);
      solver_.remove({&i, 1}, {});
    } else if (cols() > 1) {
      const Index j = random_.below(cols());
      erase(j, lp.cost, lp.col_lower, lp.col_upper);
      for (std::vector<double>& row : mirror_.entries) erase(j, row);
      solver_.remove({}, {&j, 1});
    }
  }

  void save_or_restore() {
    if (!saved_ || random_.below(4) == 0) {
      saved_.emplace(solver_.snapshot(), mirror_);
      return;
    }
    solver_.restore(saved_->first);
    mirror_ = saved_->second;
  }

  Status solve_checked(const LinearProgram& lp, const LpResult& expected) {
    const LpResult result = solver_.solve();
    EXPECT_EQ(to_string(result.status), to_string(expected.status));
    EXPECT_TRUE(check(lp, result).passed);
    if (result.status == Status::optimal) {
      EXPECT_NEAR(result.objective, expected.objective, slack_of(expected.objective));
    }
    return result.status;
  }

  Status reoptimize(const LpResult& expected, int way) {
    const double optimum = expected.status == Status::optimal      ? expected.objective
                           : expected.status == Status::infeasible ? sign() * kInfinity
                                                                   : -sign() * kInfinity;
    ReoptimizeOptions options;
    if (way == 2) options.max_iterations = random_.below(3);
    if (way == 3 || (way == 2 && random_.below(2) == 0))
      options.cutoff = (std::isfinite(optimum) ? optimum : 0) + 2 * small() + 0.5;
    const ReoptimizeResult result = solver_.reoptimize(options);
    EXPECT_LE(result.iterations, options.max_iterations);
    if (result.status == Status::cutoff) {
      EXPECT_GT(sign() * result.bound, sign() * options.cutoff.value());
    } else if (result.status != Status::iteration_limit || way != 2) {
      EXPECT_EQ(to_string(result.status), to_string(expected.status));
    }
    if (result.status == Status::optimal) {
      EXPECT_NEAR(result.bound, optimum, slack_of(optimum));
    } else {
      EXPECT_LE(sign() * result.bound,
                sign() * optimum + (std::isfinite(optimum) ? slack_of(optimum) : 0));
    }
    return result.status;
  }

  /// The values and duals that the solver gives must be a proof by themselves.
  void expect_vertex(const LinearProgram& lp, const LpResult& expected) {
    LpSolution vertex{.status = Status::optimal, .objective = expected.objective};
    for (Index v = 0; v < cols() + rows(); ++v) {
      (v < cols() ? vertex.x : vertex.row_activity).push_back(solver_.value(v));
      (v < cols() ? vertex.reduced_costs : vertex.y).push_back(solver_.reduced_cost(v));
    }
    vertex.basis = solver_.basis();
    const LpEvidence evidence = check(lp, vertex);
    EXPECT_TRUE(evidence.passed) << evidence.failure;
  }

  /// Whatever the status, there is a basis, and any (x, Ax) meets the rows of its tableau.
  void expect_basis(const LinearProgram& lp) {
    std::vector<double> point(cols() + rows());
    for (Index j = 0; j < cols(); ++j) {
      point[j] = random_.fraction();
      for (Index i = 0; i < rows(); ++i) point[cols() + i] += mirror_.entries[i][j] * point[j];
    }
    std::vector<BasisStatus> statuses = solver_.basis().cols;
    std::ranges::copy(solver_.basis().rows, std::back_inserter(statuses));
    ASSERT_EQ(std::ranges::count(statuses, BasisStatus::basic), lp.rows());
    for (Index v = 0; v < cols() + rows(); ++v) {
      if (statuses[v] != BasisStatus::basic) continue;
      double sum = point[v];
      double size = 1;
      for (const auto [other, coefficient] : solver_.tableau_row(v)) {
        EXPECT_NE(statuses[other], BasisStatus::basic);
        sum += coefficient * point[other];
        size += std::abs(coefficient * point[other]);
      }
      EXPECT_NEAR(sum, 0, 1e-8 * size);
    }
  }

  SimplexSolver solver_;
  Mirror mirror_;
  LinearProgram first_;
  Random random_;
  std::optional<std::pair<SimplexSolver::Snapshot, Mirror>> saved_;
};

void edit_and_compare(const LinearProgram& lp, std::uint32_t seed, std::map<Status, int>& seen) {
  EditedSolver edited(lp, seed);
  for (int step = 0; step < 30 && !::testing::Test::HasFailure(); ++step) {
    SCOPED_TRACE(::testing::Message() << "seed " << seed << ", step " << step);
    for (int k = 0; k <= step % 3; ++k) edited.edit();
    if (edited.compare(seen) != Status::optimal && step % 2 == 0) edited.reset_bounds();
  }
}

TEST(SimplexSolverProperties, AgreesWithSolvesFromScratchAfterRandomEdits) {
  const char* count = std::getenv("INFIMUM_EDITED_MODELS");
  std::map<Status, int> seen;
  for (std::uint32_t seed = 0; seed < (count != nullptr ? std::stoul(count) : 400); ++seed) {
    LinearProgram lp =
        seed % 8 == 0 ? testing::planted_lp(seed, 40, 60, 3).lp : testing::random_lp(seed, 10, 10);
    if (seed % 3 == 0) lp = testing::in_other_units(lp, seed, 4);
    edit_and_compare(lp, seed, seen);
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded,
                              Status::cutoff, Status::iteration_limit}) {
    EXPECT_GT(seen[status], 30) << to_string(status);
  }
}

}  // namespace
}  // namespace infimum
