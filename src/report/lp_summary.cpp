#include "report/lp_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "lp/check/integers.hpp"
#include "lp/model/conditions.hpp"
#include "report/device_summary.hpp"
#include "report/diagnosis_summary.hpp"
#include "report/wild_ranges.hpp"

namespace infimum {
namespace {

void add_model(Summary& summary, const LinearProgram& lp, bool is_relaxed) {
  if (!lp.name.empty()) summary.add_line("Name", lp.name);
  summary.add_field("model/name", lp.name);
  add_size(summary, "Model", "model", size_of(lp));
  const std::int64_t integers = integer_columns(lp);
  summary.add_field("relaxed", is_relaxed && lp::is_discrete(lp));
  if (integers > 0) summary.add_field("model/integers", integers);
  if (integers > 0 && !is_relaxed) summary.add_line("Integers", counted(integers, "column"));
  if (is_relaxed && lp::has_conditions(lp))
    summary.add_line("Relaxed", "semi-continuity, ordered sets and indicators are left out");
  if (integers > 0 && is_relaxed) {
    summary.add_line("Relaxed", fmt::format("this is the relaxation: {} taken as continuous",
                                            counted(integers, "integer column")));
  }
}

/// An unbounded model has a point but no optimum, so no objective is shown for it.
void add_objective(Summary& summary, const LpSolution& solution) {
  if (solution.status == Status::unbounded || !std::isfinite(solution.objective)) return;
  const double objective = solution.objective + 0.0;  // Turns -0 into 0.
  const char* caveat = solution.status == Status::optimal ? ""
                       : solution.search                  ? " (of the best solution so far)"
                                         : " (at the last point, which may be infeasible)";
  summary.add_line("Objective", fmt::format("{:.12g}{}", objective, caveat));
  summary.add_field("objective", objective);
}

void add_search(Summary& summary, const SearchRecord& search) {
  if (std::isfinite(search.bound)) {
    const std::string gap =
        std::isfinite(search.gap) ? fmt::format(", a gap of {:.3g}%", 100 * search.gap) : "";
    summary.add_line("Bound", fmt::format("{:.12g}{}", search.bound, gap));
  }
  summary.add_line("Search",
                   fmt::format("{}, {}, {}", counted(search.nodes, "node"),
                               counted(search.cuts, "cut"), counted(search.restarts, "restart")));
  summary.add_field("bound", search.bound);
  summary.add_field("gap", search.gap);
  summary.add_field("nodes", search.nodes);
  summary.add_field("cuts", search.cuts);
  summary.add_field("restarts", search.restarts);
}

void add_exact_objective(Summary& summary, std::string_view fraction) {
  constexpr std::size_t kLongestShown = 200;
  if (fraction.empty()) return;
  summary.add_line("Exactly", fraction.size() <= kLongestShown
                                  ? std::string(fraction)
                                  : fmt::format("a fraction of {} characters, which --json prints",
                                                fraction.size()));
  summary.add_field("objective_exact", std::string(fraction));
}

std::string describe_proof(const LpSolution& solution, const LpEvidence& evidence,
                           bool is_integer) {
  const Status status = solution.status;
  if (is_integer && status == Status::infeasible && solution.dual_ray.empty())
    return "the search found no integer point; the relaxation has one, so there is no ray";
  if (is_integer && status != Status::infeasible && status != Status::unbounded) {
    return fmt::format(
        "whole integers, primal residual {:.1e}; this proves feasibility and the objective, not "
        "the bound",
        evidence.primal_residual);
  }
  if (evidence.is_exact) return "proved in rational arithmetic, with no tolerance";
  const std::string ray =
      fmt::format("residual {:.1e}, margin {:.1e}", evidence.ray_residual, evidence.ray_margin);
  if (status == Status::infeasible) return "Farkas ray with " + ray;
  if (status == Status::unbounded) {
    return fmt::format("primal residual {:.1e}, ray with {}", evidence.primal_residual, ray);
  }
  return fmt::format(
      "primal residual {:.1e}, dual residual {:.1e}, gap {:.1e}{}", evidence.primal_residual,
      evidence.dual_residual, evidence.gap,
      evidence.is_relative ? "; an interior point, so the residuals are relative" : "");
}

void add_evidence(Summary& summary, const LpSolution& solution, const LpEvidence& evidence,
                  bool is_integer) {
  summary.add_field("evidence/passed", evidence.passed);
  if (!evidence.passed) {
    if (evidence.failure.empty()) return;
    summary.add_line("Check", "failed: " + evidence.failure);
    summary.add_field("evidence/failure", evidence.failure);
    return;
  }
  summary.add_line("Check", "passed: " + describe_proof(solution, evidence, is_integer));
  if (evidence.is_confirmed)
    summary.add_line("Confirmed", "solving the model gives the same answer");
  std::string warnings;
  for (const std::string& warning : evidence.warnings)
    warnings += (warnings.empty() ? "" : "; ") + warning;
  if (!warnings.empty()) {
    summary.add_line("Warning", warnings);
    summary.add_field("evidence/warning", warnings);
  }
  summary.add_field("evidence/exact", evidence.is_exact);
  summary.add_field("evidence/relative", evidence.is_relative);
  summary.add_field("evidence/primal_residual", evidence.primal_residual);
  summary.add_field("evidence/dual_residual", evidence.dual_residual);
  summary.add_field("evidence/gap", evidence.gap);
  summary.add_field("evidence/ray_residual", evidence.ray_residual);
  summary.add_field("evidence/ray_margin", evidence.ray_margin);
}

void add_barrier(Summary& summary, const BarrierUsage& usage) {
  const char* system = usage.is_augmented ? "augmented system" : "normal equations";
  const char* ordering = usage.is_dissected ? "METIS" : "AMD";
  std::string line = fmt::format("{} and {} of crossover", counted(usage.iterations, "iteration"),
                                 counted(usage.crossover_pivots, "pivot"));
  if (usage.cg_iterations > 0)
    line += fmt::format("; {} of conjugate gradients", counted(usage.cg_iterations, "step"));
  if (usage.factor_entries > 0 || usage.cg_iterations == 0)
    line +=
        fmt::format("; {} by {}, {} entries in the factor", system, ordering, usage.factor_entries);
  summary.add_line("Barrier", line);
  summary.add_field("barrier/cg_iterations", usage.cg_iterations);
  summary.add_field("barrier/iterations", usage.iterations);
  summary.add_field("barrier/crossover_pivots", usage.crossover_pivots);
  summary.add_field("barrier/system", std::string(system));
  summary.add_field("barrier/ordering", std::string(ordering));
  summary.add_field("barrier/factor_entries", usage.factor_entries);
  summary.add_field("barrier/factor_flops", usage.factor_flops);
  summary.add_field("barrier/factorisations", usage.factorisations);
  summary.add_field("barrier/analysis_seconds", usage.analysis_seconds);
  summary.add_field("barrier/factor_seconds", usage.factor_seconds);
  summary.add_field("barrier/crossover_seconds", usage.crossover_seconds);
}

void add_pdhg(Summary& summary, const PdhgUsage& usage) {
  std::string place = usage.device.empty() ? "" : "; on " + usage.device;
  if (usage.grid_rows * usage.grid_cols > 1)
    place = fmt::format("; on a grid of {} by {} ranks", usage.grid_rows, usage.grid_cols);
  summary.add_line("PDHG",
                   fmt::format("{}, {} of them for polishing, and {} of crossover{}",
                               counted(usage.iterations, "iteration"), usage.polishing_iterations,
                               counted(usage.crossover_pivots, "pivot"), place));
  summary.add_field("pdhg/iterations", usage.iterations);
  summary.add_field("pdhg/polishing_iterations", usage.polishing_iterations);
  summary.add_field("pdhg/restarts", usage.restarts);
  summary.add_field("pdhg/crossover_pivots", usage.crossover_pivots);
  if (!usage.device.empty()) summary.add_field("pdhg/device", usage.device);
  summary.add_field("pdhg/grid_rows", std::int64_t{usage.grid_rows});
  summary.add_field("pdhg/grid_columns", std::int64_t{usage.grid_cols});
  summary.add_field("pdhg/bytes", usage.bytes);
  summary.add_field("pdhg/iteration_bytes", usage.iteration_bytes);
  summary.add_field("pdhg/sent_bytes", usage.sent_bytes);
  summary.add_field("pdhg/setup_seconds", usage.setup_seconds);
  summary.add_field("pdhg/iteration_seconds", usage.iteration_seconds);
  summary.add_field("pdhg/crossover_seconds", usage.crossover_seconds);
}

void add_timings(Summary& summary, const LpTimings& seconds, double read_seconds) {
  const std::string exact = seconds.exact > 0 ? fmt::format(", exact {:.3f}", seconds.exact) : "";
  summary.add_line("Seconds", fmt::format("{:.3f} (presolve {:.3f}, engine {:.3f}, postsolve "
                                          "{:.3f}, check {:.3f}{}), after {:.3f} of reading",
                                          seconds.total, seconds.presolve, seconds.engine,
                                          seconds.postsolve, seconds.check, exact, read_seconds));
  summary.add_field("timings/presolve", seconds.presolve);
  summary.add_field("timings/engine", seconds.engine);
  summary.add_field("timings/postsolve", seconds.postsolve);
  summary.add_field("timings/check", seconds.check);
  summary.add_field("timings/exact", seconds.exact);
  summary.add_field("read_seconds", read_seconds);
}

}  // namespace

Summary solve_summary(const LinearProgram& lp, const LpResult& result, double read_seconds) {
  const std::string_view method = kLpMethodNames.at(static_cast<std::size_t>(result.method));
  Summary summary(to_string(result.status), method, result.iterations, result.seconds.total);
  add_objective(summary, result);
  if (result.exact && result.status == Status::optimal)
    add_exact_objective(summary, result.exact->objective);
  if (result.search) add_search(summary, *result.search);
  const bool checked =
      result.search || is_definite(result.status) || result.status == Status::numerical_trouble;
  add_evidence(summary, result, checked ? result.evidence : LpEvidence{},
               result.search.has_value());
  if (result.status == Status::infeasible || result.status == Status::unbounded)
    add_ray(summary, lp, result);
  add_model(summary, lp, !result.search);
  add_range_warning(summary, lp);
  add_size(summary, "Reduced", "reduced", result.reduced);
  summary.add_line("Method",
                   fmt::format("{}{}, {}", method, result.is_dualised ? " on the dual" : "",
                               counted(result.iterations, "iteration")));
  summary.add_field("dualised", result.is_dualised);
  if (result.barrier) add_barrier(summary, *result.barrier);
  if (result.pdhg) add_pdhg(summary, *result.pdhg);
  if (result.device) add_device(summary, *result.device, "pivots");
  add_timings(summary, result.seconds, read_seconds);
  return summary;
}

Summary verify_summary(const LinearProgram& lp, const LpSolution& solution,
                       const LpEvidence& evidence, double seconds,
                       std::string_view exact_objective) {
  Summary summary(evidence.passed ? to_string(solution.status) : "rejected", "verify", 0, seconds);
  const bool is_integer = lp::claims_integers(lp, solution);
  if (evidence.passed) add_objective(summary, solution);
  add_exact_objective(summary, exact_objective);
  add_evidence(summary, solution, evidence, is_integer);
  add_model(summary, lp, !is_integer);
  return summary;
}

void add_size(Summary& summary, std::string_view label, std::string_view key, LpSize size) {
  summary.add_line(
      label, fmt::format("{}, {}, {}", counted(size.rows, "row"), counted(size.cols, "column"),
                         counted(size.nonzeros, "nonzero")));
  summary.add_field(fmt::format("{}/rows", key), std::int64_t{size.rows});
  summary.add_field(fmt::format("{}/columns", key), std::int64_t{size.cols});
  summary.add_field(fmt::format("{}/nonzeros", key), std::int64_t{size.nonzeros});
}

LpSize size_of(const LinearProgram& lp) {
  return {lp.rows(), lp.cols(), lp.matrix.nonzeros()};
}

std::int64_t integer_columns(const LinearProgram& lp) {
  return std::count(lp.integer.begin(), lp.integer.end(), true);
}

}  // namespace infimum
