#include "report/l1_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "report/device_summary.hpp"

namespace infimum {
namespace {

template <class Result, class Number>
Number total(const std::vector<Result>& results, Number Result::*member) {
  Number sum = 0;
  for (const Result& result : results) sum += result.*member;
  return sum;
}

std::int64_t nonzeros(std::span<const double> x, const MatrixOutline& a) {
  return std::ranges::count_if(a.sizes_of(x), [](double value) { return value != 0; });
}

void add_tolerance(Summary& summary, double used, const L1Options& options) {
  if (used <= options.tolerance) return;
  summary.add_line("Tolerance", fmt::format("{:g}, as the operator has single precision", used));
  summary.add_field("evidence/tolerance", used);
}

void add_objective(Summary& summary, Status status, double objective) {
  if (!std::isfinite(objective)) return;
  const char* caveat = status == Status::optimal ? "" : " (at the last point)";
  summary.add_line("Objective", fmt::format("{:.12g}{}", objective, caveat));
  summary.add_field("objective", objective);
}

/// Such as ", gap 1.2e-09", or nothing for a measure that was not taken.
std::string measured(std::string_view lead, double value) {
  return std::isfinite(value) ? fmt::format("{} {:.1e}", lead, value) : "";
}

void add_nonzeros(Summary& summary, std::int64_t count) {
  summary.add_line("Nonzeros", std::to_string(count));
  summary.add_field("nonzeros", count);
}

void add_problem(Summary& summary, const MatrixOutline& a, const L1Options& options) {
  const std::int64_t rows = a.rows;
  const std::int64_t cols = a.cols;
  summary.add_line(
      "Matrix", fmt::format("{}, {}, {}", counted(rows, "row"), counted(cols, "column"), a.kind));
  summary.add_field("matrix/rows", rows);
  summary.add_field("matrix/columns", cols);
  summary.add_field("matrix/entries", a.entries);
  if (a.signals > 1) summary.add_line("Signals", fmt::format("{}, with one support", a.signals));
  const std::int64_t ranks = options.cluster != nullptr ? options.cluster->size() : 1;
  if (ranks > 1) summary.add_line("Ranks", std::to_string(ranks));
  summary.add_field("ranks", ranks);
}

template <class Result>
void add_effort(Summary& summary, std::string_view method, const std::vector<Result>& results,
                double read_seconds) {
  summary.add_line(
      "Method",
      fmt::format("{}, {}", method, counted(total(results, &Result::iterations), "iteration")));
  summary.add_line("Seconds", fmt::format("{:.3f}, after {:.3f} of reading",
                                          total(results, &Result::seconds), read_seconds));
  summary.add_field("read_seconds", read_seconds);
}

/// Adds the fields that both kinds of result have to entry `k` of the list, and returns its path.
template <class Result>
std::string add_entry(Summary& summary, std::size_t k, const Result& result, double gap,
                      const MatrixOutline& a) {
  std::string entry = fmt::format("results/{}/", k);
  summary.add_field(entry + "status", std::string(to_string(result.status)));
  summary.add_field(entry + "iterations", result.iterations);
  if (result.x.empty()) return entry;
  summary.add_field(entry + "objective", result.objective);
  summary.add_field(entry + "gap", gap);
  summary.add_field(entry + "nonzeros", nonzeros(result.x, a));
  return entry;
}

void add_entries(Summary& summary, const std::vector<PursuitResult>& results,
                 const MatrixOutline& a) {
  for (std::size_t k = 0; k < results.size(); ++k) {
    const PursuitResult& result = results[k];
    const std::string entry = add_entry(summary, k, result, result.evidence.gap, a);
    std::string line(to_string(result.status));
    if (!result.x.empty()) {
      summary.add_field(entry + "residual", result.evidence.residual);
      line += fmt::format(", objective {:.12g}{}, {}", result.objective,
                          measured(", gap", result.evidence.gap),
                          counted(nonzeros(result.x, a), "nonzero"));
    }
    summary.add_line(fmt::format("b {}", k + 1), line);
  }
}

void add_entries(Summary& summary, const std::vector<LassoResult>& results,
                 const MatrixOutline& a) {
  for (std::size_t k = 0; k < results.size(); ++k) {
    const LassoResult& result = results[k];
    const std::string entry = add_entry(summary, k, result, result.gap, a);
    summary.add_field(entry + "lambda", result.lambda);
    summary.add_field(entry + "intercept", result.intercept);
    summary.add_line(
        fmt::format("Step {}", k + 1),
        fmt::format("{}, lambda {:.6g}, objective {:.12g}{}, {}", to_string(result.status),
                    result.lambda, result.objective, measured(", gap", result.gap),
                    counted(nonzeros(result.x, a), "nonzero")));
  }
}

/// The worst of each measure, and the sum of the bounds.
PursuitEvidence joint_evidence(const std::vector<PursuitResult>& results) {
  PursuitEvidence joint{.passed = true, .residual_norm = 0, .residual = 0, .gap = 0};
  for (const PursuitResult& result : results) {
    const PursuitEvidence& own = result.evidence;
    joint.passed = joint.passed && own.passed;
    joint.ray_residual = std::max(joint.ray_residual, own.ray_residual);
    if (result.status == Status::infeasible) continue;
    joint.residual_norm = std::max(own.residual_norm, joint.residual_norm);
    joint.residual = std::max(own.residual, joint.residual);
    joint.gap = std::max(own.gap, joint.gap);
    joint.lower_bound += own.lower_bound;
  }
  return joint;
}

void add_evidence(Summary& summary, Status status, const PursuitEvidence& evidence) {
  summary.add_field("evidence/passed", evidence.passed);
  if (status == Status::infeasible) {
    summary.add_line("Check",
                     fmt::format("passed: Farkas ray with residual {:.1e}", evidence.ray_residual));
    summary.add_field("evidence/ray_residual", evidence.ray_residual);
    return;
  }
  if (!evidence.passed) {
    summary.add_line("Check", "not passed");
    return;
  }
  summary.add_line(
      "Check", fmt::format("passed: residual {:.1e}, gap {:.1e}", evidence.residual, evidence.gap));
  summary.add_field("evidence/residual_norm", evidence.residual_norm);
  summary.add_field("evidence/residual", evidence.residual);
  summary.add_field("evidence/lower_bound", evidence.lower_bound);
  summary.add_field("evidence/gap", evidence.gap);
}

/// Adds up the counts, and gives the last outcome and the largest error.
void add_devices(Summary& summary, const std::vector<PursuitResult>& results) {
  if (results.empty() || !results.back().device) return;
  DeviceUsage usage;
  for (const PursuitResult& result : results) {
    if (result.device) add_usage(usage, *result.device);
  }
  add_device(summary, usage, "iterations");
}

}  // namespace

Summary pursuit_summary(const MatrixOutline& a, const std::vector<PursuitResult>& results,
                        const PursuitOptions& options, double read_seconds) {
  const Status status = worst_status(results);
  const std::string_view method =
      kPursuitMethodNames.at(static_cast<std::size_t>(results.back().method));
  Summary summary(to_string(status), method, total(results, &PursuitResult::iterations),
                  total(results, &PursuitResult::seconds));
  std::int64_t count = 0;
  std::int64_t bytes = 0;
  for (const PursuitResult& result : results) {
    count += nonzeros(result.x, a);
    bytes = std::max(bytes, result.iteration_bytes);
  }
  if (status != Status::infeasible) {
    add_objective(summary, status, total(results, &PursuitResult::objective));
    add_nonzeros(summary, count);
  }
  add_evidence(summary, status, joint_evidence(results));
  add_tolerance(summary, results.front().evidence.tolerance, options);
  if (const double bound = results.front().evidence.exact_fit_bound;
      bound > 0 && results.size() == 1) {
    summary.add_line("Note", fmt::format("A is ill-conditioned: an x with no residual at all has "
                                         "an objective of at least {:.9g}",
                                         bound));
    summary.add_field("evidence/exact_fit_bound", bound);
  }
  add_problem(summary, a, options);
  add_devices(summary, results);
  add_effort(summary, method, results, read_seconds);
  summary.add_field("setup_seconds", total(results, &PursuitResult::setup_seconds));
  summary.add_field("iteration_seconds", total(results, &PursuitResult::iteration_seconds));
  summary.add_field("iteration_bytes", bytes);
  if (results.size() > 1) add_entries(summary, results, a);
  return summary;
}

Summary lasso_summary(const MatrixOutline& a, const std::vector<LassoResult>& results, bool is_path,
                      const LassoOptions& options, double read_seconds) {
  const Status status = worst_status(results);
  const LassoResult& last = results.back();
  const std::string_view method = kLassoMethodNames.at(static_cast<std::size_t>(last.method));
  Summary summary(to_string(status), method, total(results, &LassoResult::iterations),
                  total(results, &LassoResult::seconds));
  add_objective(summary, last.status, last.objective);
  add_nonzeros(summary, nonzeros(last.x, a));
  summary.add_line("Lambda", fmt::format("{:.12g}", last.lambda));
  summary.add_field("lambda", last.lambda);
  if (options.intercept) summary.add_line("Intercept", fmt::format("{}", last.intercept));
  summary.add_field("intercept", last.intercept);

  const bool passed = status == Status::optimal;
  const double gap = std::ranges::max_element(results, {}, &LassoResult::gap)->gap;
  summary.add_line("Check", (passed ? "passed" : "not passed") + measured(": gap", gap));
  summary.add_field("evidence/passed", passed);
  summary.add_field("evidence/gap", gap);
  add_tolerance(summary, results.front().tolerance, options);
  if (last.dependent_columns > 0) {
    summary.add_line("Left out",
                     counted(last.dependent_columns, "column") + ", dependent to within rounding");
  }
  summary.add_field("evidence/dependent_columns", std::int64_t{last.dependent_columns});
  add_problem(summary, a, options);
  add_effort(summary, method, results, read_seconds);
  if (is_path) add_entries(summary, results, a);
  return summary;
}

Summary lasso_summary(const MatrixOutline& a, const std::vector<SignalLassoResult>& results,
                      bool is_path, const LassoOptions& options, double read_seconds) {
  LassoOptions without_intercept = options;
  without_intercept.intercept = false;
  Summary summary = lasso_summary(a, std::vector<LassoResult>(results.begin(), results.end()),
                                  is_path, without_intercept, read_seconds);
  const std::vector<double>& intercepts = results.back().intercepts;
  if (!intercepts.empty())
    summary.add_line("Intercepts", fmt::format("{}", fmt::join(intercepts, ", ")));
  for (std::size_t k = 0; k < intercepts.size(); ++k)
    summary.add_field(fmt::format("intercepts/{}", k), intercepts[k]);
  return summary;
}

}  // namespace infimum
