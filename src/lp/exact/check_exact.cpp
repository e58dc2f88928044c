// The exact verdict on an answer from outside.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "infimum/lp_check.hpp"
#include "lp/exact/conversion.hpp"
#include "lp/exact/vertex.hpp"

namespace infimum {
namespace lp::exact {
namespace {

/// Stated doubles are the rounded fractions, up to this share of themselves.
constexpr double kRoundedShare = 1e-15;
/// A floating-point solve leaves its basis's values this close, as a share of the largest.
constexpr double kSolvedShare = 1e-12;

/// The vertex of a basis that fits the model.
std::optional<Answer> answer_of_basis(const Program& program, const Basis& basis, Effort& effort) {
  std::vector<BasisStatus> statuses = by_variable(basis);
  if (std::ssize(basis.cols) != program.cols || std::ssize(basis.rows) != program.rows ||
      std::ranges::count(statuses, BasisStatus::basic) != program.rows) {
    return std::nullopt;
  }
  Vertex vertex(program, std::move(statuses), effort);
  vertex.price(false);
  return Answer{.status = Status::optimal, .point = vertex.point(), .duals = vertex.duals()};
}

/// Empty if the stated numbers are those that were proved.
std::string misstatement(const LpSolution& stated, const LpSolution& proved) {
  if (stated.exact && stated.status != Status::infeasible &&
      parse_rational(stated.exact->objective) != parse_rational(proved.exact->objective)) {
    return "objective_exact is not what x gives";
  }
  const auto differs = [&](const std::vector<double>& given, const std::vector<double>& right,
                           double least_size = 0) {
    double largest = least_size;
    for (const double value : right) largest = std::max(largest, std::abs(value));
    const auto is_close = [&](double a, double b) {
      return std::abs(a - b) <=
             (stated.exact ? kRoundedShare * std::abs(b) : kSolvedShare * largest);
    };
    return !given.empty() && !std::ranges::equal(given, right, is_close);
  };
  if (stated.status != Status::infeasible && differs({stated.objective}, {proved.objective}, 1)) {
    return fmt::format("the objective is stated as {}, but is {}", stated.objective,
                       proved.objective);
  }
  if (differs(stated.x, proved.x)) return "x is not the exact point, rounded";
  if (differs(stated.y, proved.y)) return "y is not the exact duals, rounded";
  const auto size = [](double value) { return std::abs(value); };
  const double duals = proved.y.empty() ? 0 : size(std::ranges::max(proved.y, {}, size));
  if (differs(stated.reduced_costs, proved.reduced_costs, duals)) {
    return "the reduced costs are not the exact ones, rounded";
  }
  if (differs(stated.primal_ray, proved.primal_ray) || differs(stated.dual_ray, proved.dual_ray)) {
    return "the ray is not the exact one, rounded";
  }
  return {};
}

ExactVerdict rejection(std::string why) {
  return {.evidence = {.failure = std::move(why), .is_exact = true}};
}

ExactVerdict judge(const LinearProgram& lp, const LpSolution& solution) {
  if (!is_definite(solution.status) || solution.status == Status::done) {
    return rejection(fmt::format("the status {} is no answer", to_string(solution.status)));
  }
  const Monitor monitor;
  Effort effort(monitor);
  const Program program(lp);
  std::optional<Answer> answer = to_answer(program, solution);
  if (!answer) return rejection("the solution lacks numbers that its status calls for");
  Proof proof = prove(lp, program, *answer, effort);
  const bool may_use_basis = !solution.exact && solution.status == Status::optimal;
  if (!proof.failure.empty() && may_use_basis) {
    if (auto vertex = answer_of_basis(program, solution.basis, effort)) {
      answer = std::move(vertex);
      proof = prove(lp, program, *answer, effort);
    }
  }
  if (!proof.failure.empty()) return rejection(proof.failure);
  LpSolution proved = to_solution(program, *answer, proof, false, effort);
  proved.exact = ExactSolution{.objective = fraction_text(proof.objective)};
  if (std::string why = misstatement(solution, proved); !why.empty()) return rejection(why);
  return {.evidence = {.passed = true, .is_exact = true},
          .objective = solution.status == Status::optimal ? proved.exact->objective : ""};
}

}  // namespace
}  // namespace lp::exact

ExactVerdict check_exact(const LinearProgram& lp, const LpSolution& solution) {
  validate(lp);
  return lp::exact::judge(lp, solution);
}

}  // namespace infimum
