// Settles a model in rational arithmetic, where the user asks for that or doubles cannot.
#pragma once

#include <cstdint>

#include "base/monitor.hpp"
#include "infimum/lp_solve.hpp"
#include "lp/exact/conversion.hpp"

namespace infimum::lp {

class Escalation {
 public:
  /// `most_work` is as for exact::Effort.
  Escalation(const LinearProgram& lp, bool with_fractions, Monitor& monitor,
             std::int64_t most_work);

  // All throw Halt at a limit, and return a solution only with a proof that has passed.

  /// Takes the decimals of a solution's doubles as they are, which often suffices for a ray.
  [[nodiscard]] std::optional<LpSolution> prove_as_given(const LpSolution& solution);
  /// Looks for a Farkas ray among the rows that an inexact one uses.
  [[nodiscard]] std::optional<LpSolution> prove_conflict(const std::vector<double>& ray);
  [[nodiscard]] std::optional<LpSolution> solve_from(const Basis& start, bool seems_infeasible);

 private:
  std::optional<LpSolution> if_proved(const exact::Answer& answer);

  const LinearProgram& lp_;
  bool with_fractions_;
  Monitor& monitor_;
  exact::Effort effort_;
  exact::Program program_;
};

}  // namespace infimum::lp
