#include "lp/driver/escalation.hpp"

#include <algorithm>

#include "lp/exact/rational_simplex.hpp"

namespace infimum::lp {

Escalation::Escalation(const LinearProgram& lp, bool with_fractions, Monitor& monitor,
                       std::int64_t most_work)
    : lp_(lp),
      with_fractions_(with_fractions),
      monitor_(monitor),
      effort_(monitor, most_work),
      program_(lp) {}

std::optional<LpSolution> Escalation::prove_as_given(const LpSolution& solution) {
  const std::optional<exact::Answer> answer = exact::to_answer(program_, solution);
  return answer ? if_proved(*answer) : std::nullopt;
}

std::optional<LpSolution> Escalation::prove_conflict(const std::vector<double>& ray) {
  if (std::ssize(ray) != program_.rows) return std::nullopt;
  exact::Program relaxed = program_;
  std::ranges::fill(relaxed.cost, exact::Fraction());
  for (Index i = 0; i < program_.rows; ++i) {
    if (ray[i] == 0)
      relaxed.lower[program_.cols + i] = relaxed.upper[program_.cols + i] = std::nullopt;
  }
  const Basis slacks{std::vector(program_.cols, BasisStatus::at_zero),
                     std::vector(program_.rows, BasisStatus::basic)};
  const exact::Answer answer =
      exact::solve_rationally(lp_, relaxed, slacks, true, monitor_, effort_);
  return answer.status == Status::infeasible ? if_proved(answer) : std::nullopt;
}

std::optional<LpSolution> Escalation::solve_from(const Basis& start, bool seems_infeasible) {
  return if_proved(
      exact::solve_rationally(lp_, program_, start, seems_infeasible, monitor_, effort_));
}

std::optional<LpSolution> Escalation::if_proved(const exact::Answer& answer) {
  const exact::Proof proof = exact::prove(lp_, program_, answer, effort_);
  if (!proof.failure.empty()) return std::nullopt;
  return exact::to_solution(program_, answer, proof, with_fractions_, effort_);
}

}  // namespace infimum::lp
