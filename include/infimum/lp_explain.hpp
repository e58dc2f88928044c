// Why a model has no optimum.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "infimum/lp_solve.hpp"

namespace infimum {

enum class Side : std::uint8_t { lower, upper };

/// One bound of a row or of a column.
struct Bound {
  Index index = 0;
  Side side = Side::lower;

  bool operator==(const Bound&) const = default;
};

/// Bounds that no point meets together, with all other bounds taken away.
struct Conflict {
  std::vector<Bound> rows;
  std::vector<Bound> cols;
  /// Without any one of them, the rest are feasible.
  bool is_irreducible = false;
  /// They conflict only under the model's integer marks, semi-continuity, sets and indicators.
  bool needs_integers = false;
};

struct MovedBound : Bound {
  double from = 0;
  double to = 0;
};

/// Moves of bounds that make a model feasible, with the least sum of distances.
struct Repair {
  std::vector<MovedBound> rows;
  std::vector<MovedBound> cols;
  double total = 0;
  bool is_least = false;  ///< False if a limit ended the search for a smaller sum.
};

struct ExplainOptions : LpOptions {
  bool relaxation = true;

  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{"relaxation", "Find the least moves of bounds that make the model feasible"},
          self.relaxation);
    LpOptions::describe(self, visit);
  }
};

struct Explanation {
  /// `infeasible` or `unbounded` once that is explained, and `optimal` if there is nothing to
  /// explain. After a limit, the members below hold what was found by then.
  Status status = Status::numerical_trouble;
  std::optional<Conflict> conflict;
  std::optional<Repair> relaxation;
  std::vector<double> ray;  ///< For `unbounded`, as LpSolution::primal_ray.
  std::int64_t iterations = 0;
  double seconds = 0;
};

/// The time limit is for the whole call, and the other limits for each solve within it.
/// Throws InputError for an invalid model or option.
[[nodiscard]] Explanation explain(const LinearProgram& lp, const ExplainOptions& options = {},
                                  const Control& control = {});

/// The conflict as a model of its own, with no objective.
[[nodiscard]] LinearProgram conflict_model(const LinearProgram& lp, const Conflict& conflict);

}  // namespace infimum
