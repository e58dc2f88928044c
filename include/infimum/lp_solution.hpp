#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "infimum/status.hpp"

namespace infimum {

/// Where a column, or a row's activity, sits. A fixed one may be at either bound.
enum class BasisStatus : std::uint8_t {
  basic,
  at_lower,
  at_upper,
  at_zero,  ///< Nonbasic with no finite bound, or none that is near enough to matter.
};

/// A basis has as many basic columns and rows together as the model has rows.
struct Basis {
  std::vector<BasisStatus> cols;
  std::vector<BasisStatus> rows;

  [[nodiscard]] bool empty() const { return cols.empty() && rows.empty(); }
  bool operator==(const Basis&) const = default;
};

/// An answer's numbers as fractions "p/q" in lowest terms. Each member is as in LpSolution.
struct ExactSolution {
  std::string objective;
  std::vector<std::string> x;
  std::vector<std::string> y;
  std::vector<std::string> ray;  ///< The primal or the dual one, as the status calls for.
};

/// What branch and cut found out about a model with integer columns.
struct SearchRecord {
  /// No solution has a better objective. It is infinite where nothing is known.
  double bound = std::numeric_limits<double>::quiet_NaN();
  /// |objective - bound| / |objective|. It is infinite without a solution.
  double gap = std::numeric_limits<double>::infinity();
  std::int64_t nodes = 0;
  std::int64_t cuts = 0;
  std::int64_t restarts = 0;
};

/// An answer with its proof. Vectors that the status does not call for are empty.
///
///   optimal      x, row_activity, y, reduced_costs, and the basis unless crossover was declined
///   infeasible   dual_ray
///   unbounded    a feasible x, row_activity, primal_ray
///   a limit      the last point and basis, if there is one
///
/// For a model with integer columns, x is the best solution, at a limit too. Its duals are those of
/// the model with the integers fixed, and it has no basis. `infeasible` has a ray only if the
/// relaxation is infeasible.
struct LpSolution {
  Status status = Status::numerical_trouble;
  /// cost·x + offset; NaN without a point.
  double objective = std::numeric_limits<double>::quiet_NaN();
  std::vector<double> x;
  std::vector<double> row_activity;
  /// The objective's change per unit of right-hand side, in either sense.
  std::vector<double> y;
  /// cost - Aᵀy.
  std::vector<double> reduced_costs;
  Basis basis;
  /// A direction in x that stays feasible for ever and improves the objective.
  std::vector<double> primal_ray;
  /// Farkas multipliers w, positive on a row's lower bound and negative on its upper bound: the
  /// rows force (Aᵀw)·x above the most that the column bounds allow. All zero if the proof is a
  /// lower bound above its own upper bound.
  std::vector<double> dual_ray;
  /// With LpOptions::exact. The doubles above are then the exact values, rounded.
  std::optional<ExactSolution> exact;
  /// Set if the answer respects the integer columns, and empty for a relaxation.
  std::optional<SearchRecord> search;
};

}  // namespace infimum
