#include "report/diagnosis_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "report/lp_summary.hpp"
#include "report/wild_ranges.hpp"

namespace infimum {
namespace {

// For people. JSON has them all.
constexpr std::size_t kMostListedLines = 40;
constexpr Index kMostListedTerms = 12;
constexpr std::size_t kMainRayEntries = 5;

using Records = std::vector<Summary::Record>;

/// The label stands on the first line only.
void add_list(Summary& summary, std::string_view label, const std::string& heading,
              std::size_t count, const std::function<std::string(std::size_t)>& line) {
  summary.add_line(label, heading);
  for (std::size_t k = 0; k < std::min(count, kMostListedLines); ++k) summary.add_line("", line(k));
  if (count > kMostListedLines)
    summary.add_line("",
                     fmt::format("... and {} more, which --json lists", count - kMostListedLines));
}

std::string relation(Side side, double lower, double upper) {
  return side == Side::lower ? fmt::format(">= {:.10g}", lower + 0.0)
                             : fmt::format("<= {:.10g}", upper + 0.0);
}

std::string row_text(const LinearProgram& lp, const SparseMatrix& by_row, Bound bound,
                     bool has_conditions) {
  const Index i = bound.index;
  std::string text = lp.row_name(i) + ":";
  double lower = lp.row_lower[i];
  double upper = lp.row_upper[i];
  for (const Indicator& indicator : lp.indicators) {
    const bool has_side =
        bound.side == Side::lower ? indicator.lower > lower : indicator.upper < upper;
    if (!has_conditions || indicator.row != i || !has_side) continue;
    text += fmt::format(" if {} = {:d},", lp.col_name(indicator.col), indicator.value);
    lower = indicator.lower;
    upper = indicator.upper;
  }
  for (Index k = 0; k < std::min(by_row.length(i), kMostListedTerms); ++k) {
    const double value = by_row.value[by_row.start[i] + k];
    text += value < 0 ? " - " : k > 0 ? " + " : " ";
    if (std::abs(value) != 1) text += fmt::format("{:.10g} ", std::abs(value));
    text += lp.col_name(by_row.index[by_row.start[i] + k]);
  }
  if (by_row.length(i) > kMostListedTerms)
    text += fmt::format(" + ... ({} more)", by_row.length(i) - kMostListedTerms);
  return text + (by_row.length(i) == 0 ? " 0 " : " ") + relation(bound.side, lower, upper);
}

std::string column_text(const LinearProgram& lp, Bound bound, bool has_conditions) {
  const Index j = bound.index;
  const std::string name = lp.col_name(j);
  const auto semi = std::ranges::find(lp.semicontinuous, j, &Semicontinuous::col);
  if (has_conditions && semi != lp.semicontinuous.end())
    return fmt::format("{0} = 0 or {0} {1}", name, relation(bound.side, semi->lower, semi->upper));
  return name + " " + relation(bound.side, lp.col_lower[j], lp.col_upper[j]);
}

template <class Entry>
Records records_of(const LinearProgram& lp, const std::vector<Entry>& bounds, bool are_rows) {
  Records records;
  for (const Entry& bound : bounds) {
    Summary::Record& record = records.emplace_back(
        Summary::Record{{"name", are_rows ? lp.row_name(bound.index) : lp.col_name(bound.index)},
                        {"side", std::string(to_string(bound.side))}});
    if constexpr (std::is_same_v<Entry, MovedBound>)
      record.insert(record.end(), {{"from", bound.from}, {"to", bound.to}});
  }
  return records;
}

void add_conflict(Summary& summary, const LinearProgram& lp, const Conflict& conflict) {
  const SparseMatrix by_row = transpose(lp.matrix);
  const std::size_t rows = conflict.rows.size();
  add_list(summary, "Conflict",
           fmt::format("{} and {} cannot hold together{}; {}",
                       counted(std::ssize(conflict.rows), "row bound"),
                       counted(std::ssize(conflict.cols), "column bound"),
                       conflict.needs_integers ? " with the integer conditions" : "",
                       conflict.is_irreducible
                           ? "without any one of them, the rest can"
                           : "this is the smallest set so far, and some may be needless"),
           rows + conflict.cols.size(), [&](std::size_t k) {
             return k < rows ? row_text(lp, by_row, conflict.rows[k], conflict.needs_integers)
                             : column_text(lp, conflict.cols[k - rows], conflict.needs_integers);
           });
  summary.add_field("conflict/irreducible", conflict.is_irreducible);
  summary.add_field("conflict/needs_integers", conflict.needs_integers);
  summary.add_field("conflict/rows", records_of(lp, conflict.rows, true));
  summary.add_field("conflict/columns", records_of(lp, conflict.cols, false));
}

void add_repair(Summary& summary, const LinearProgram& lp, const Repair& repair) {
  const std::size_t rows = repair.rows.size();
  add_list(summary, "Relaxation",
           fmt::format("these moves make the model feasible; their sum, {:.10g}, is the least{}",
                       repair.total, repair.is_least ? "" : " so far"),
           rows + repair.cols.size(), [&](std::size_t k) {
             const MovedBound& move = k < rows ? repair.rows[k] : repair.cols[k - rows];
             return fmt::format("{} {}: {} bound from {:.10g} to {:.10g}",
                                k < rows ? "row" : "column",
                                k < rows ? lp.row_name(move.index) : lp.col_name(move.index),
                                to_string(move.side), move.from + 0.0, move.to);
           });
  summary.add_field("relaxation/total", repair.total);
  summary.add_field("relaxation/least", repair.is_least);
  summary.add_field("relaxation/rows", records_of(lp, repair.rows, true));
  summary.add_field("relaxation/columns", records_of(lp, repair.cols, false));
}

/// The places of the nonzero weights, the largest first.
std::vector<Index> by_weight(const std::vector<double>& weights) {
  std::vector<Index> places;
  for (Index k = 0; k < std::ssize(weights); ++k) {
    if (weights[k] != 0) places.push_back(k);
  }
  std::ranges::stable_sort(places, std::greater(), [&](Index k) { return std::abs(weights[k]); });
  return places;
}

void add_primal_ray(Summary& summary, const LinearProgram& lp, const std::vector<double>& ray) {
  const std::vector<Index> cols = by_weight(ray);
  add_list(summary, "Ray", "the objective improves without end as these columns move together",
           cols.size(), [&](std::size_t k) {
             const Index j = cols[k];
             return fmt::format("{} {} by {:.10g}, at a cost of {:.10g} a unit", lp.col_name(j),
                                ray[j] > 0 ? "rises" : "falls", std::abs(ray[j]), lp.cost[j] + 0.0);
           });
  Records records;
  for (const Index j : cols) records.push_back({{"name", lp.col_name(j)}, {"value", ray[j]}});
  summary.add_field("ray/columns", std::move(records));
}

}  // namespace

Summary explanation_summary(const LinearProgram& lp, const Explanation& explanation,
                            double read_seconds) {
  Summary summary(to_string(explanation.status), kExplainMethod, explanation.iterations,
                  explanation.seconds);
  if (explanation.status == Status::optimal)
    summary.add_line("Cause", "none: the model is feasible and bounded");
  if (explanation.conflict) add_conflict(summary, lp, *explanation.conflict);
  if (explanation.relaxation) add_repair(summary, lp, *explanation.relaxation);
  if (explanation.status == Status::unbounded) add_primal_ray(summary, lp, explanation.ray);
  add_size(summary, "Model", "model", size_of(lp));
  add_range_warning(summary, lp);
  summary.add_line(
      "Seconds", fmt::format("{:.3f}, after {:.3f} of reading", explanation.seconds, read_seconds));
  summary.add_field("read_seconds", read_seconds);
  return summary;
}

/// A row weighs by its multiplier times its largest entry, so that its units do not count.
void add_ray(Summary& summary, const LinearProgram& lp, const LpSolution& solution) {
  const bool is_dual = solution.status == Status::infeasible;
  const std::vector<double>& ray = is_dual ? solution.dual_ray : solution.primal_ray;
  std::vector<double> weights = ray;
  if (is_dual && !ray.empty()) {
    std::vector<double> sizes(lp.rows());
    for (Index k = 0; k < lp.matrix.nonzeros(); ++k)
      sizes[lp.matrix.index[k]] = std::max(sizes[lp.matrix.index[k]], std::abs(lp.matrix.value[k]));
    for (Index i = 0; i < lp.rows(); ++i) weights[i] *= sizes[i] > 0 ? sizes[i] : 1;
  }
  const std::vector<Index> places = by_weight(weights);
  std::string names;
  Records records;
  for (const Index k : std::span(places).first(std::min(places.size(), kMainRayEntries))) {
    const std::string name = is_dual ? lp.row_name(k) : lp.col_name(k);
    names += (names.empty() ? "" : ", ") + name;
    records.push_back({{"name", name}, {"value", ray[k]}});
  }
  if (places.size() > records.size())
    names += fmt::format(" and {} more", places.size() - records.size());
  if (!records.empty()) names = (is_dual ? "the rows " : "the columns ") + names + "; ";
  summary.add_line("Cause", names + "`infimum explain` tells more");
  if (!records.empty()) summary.add_field(is_dual ? "ray/rows" : "ray/columns", std::move(records));
}

}  // namespace infimum
