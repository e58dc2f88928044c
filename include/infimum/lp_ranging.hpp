// How far each cost and right-hand side may move, alone, before the optimal basis changes.
#pragma once

#include <filesystem>
#include <vector>

#include "infimum/control.hpp"
#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum {

/// Of a column and its cost, or of a row and its right-hand side.
struct Sensitivity {
  double value = 0;  ///< Of the column, or the row's activity.
  double dual = 0;   ///< The reduced cost, or the row's dual.
  /// A row's right-hand side is the bound that is nearer to its activity, or both if they are
  /// equal.
  double current = 0;
  double lowest = -kInfinity;
  double highest = kInfinity;
};

struct Ranging {
  std::vector<Sensitivity> cols;
  std::vector<Sensitivity> rows;
};

/// For an optimum of `lp`; one without a basis is solved again. With LpSolution::search, the ranges
/// are those of the model with its integers fixed, at any solution. Throws InputError for any other
/// answer, and Interrupted on a stop request.
[[nodiscard]] Ranging ranging(const LinearProgram& lp, const LpSolution& solution,
                              const StopToken* stop = nullptr);

/// As CSV, with a line for each column and each row.
void write_ranging(const std::filesystem::path& path, const LinearProgram& lp,
                   const Ranging& ranges);

}  // namespace infimum
