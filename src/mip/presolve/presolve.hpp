// Presolve for integer models. It takes turns between the rules for linear programs, which respect
// the integer marks, and those that reason from integrality.
#pragma once

#include <optional>
#include <vector>

#include "base/monitor.hpp"
#include "lp/presolve/postsolve.hpp"

namespace infimum::mip {

struct Reduction {
  LinearProgram lp;
  std::vector<lp::Postsolve> steps;
  std::vector<Index> cols;  ///< The origin of each column.
  std::vector<Index> rows;  ///< The origin of each row, or -1.
  Index counts = 0;         ///< Further columns, which have no origin.
  double work = 0;

  /// A point of the model before presolve.
  [[nodiscard]] std::vector<double> restore(std::vector<double> x) const;
  /// What remains of a basis of that model. It may need repair.
  [[nodiscard]] Basis project(const Basis& basis) const;
};

/// Changes nothing.
[[nodiscard]] Reduction unreduced(LinearProgram lp);
/// Takes the integer working form, and keeps at least one optimum. Nothing if the model is
/// infeasible. `effort` scales the work of probing. Throws Halt.
[[nodiscard]] std::optional<Reduction> presolve(LinearProgram lp, double effort,
                                                const Monitor& monitor);

}  // namespace infimum::mip
