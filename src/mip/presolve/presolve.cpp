#include "mip/presolve/presolve.hpp"

#include <numeric>

#include "lp/model/renumbering.hpp"
#include "lp/model/working_form.hpp"
#include "lp/presolve/presolve.hpp"
#include "mip/presolve/conflict_graph.hpp"
#include "mip/presolve/tightening.hpp"

namespace infimum::mip {
namespace {

constexpr int kMostRounds = 6;
/// Another round follows if this share of the rows and columns went in the last.
constexpr double kFruitfulShare = 0.01;
// In nanoseconds, and for each nonzero.
constexpr double kLeastProbingWork = 1e6;
constexpr double kProbingWork = 300;
constexpr double kRoundWork = 500;
/// An equivalence with a larger slope would make a badly scaled row.
constexpr double kLargestSlope = 1e6;

void add_equivalences(LinearProgram& lp, std::span<const Equivalence> equivalences) {
  std::vector<Inequality> rows;
  for (const Equivalence& same : equivalences) {
    if (std::abs(same.slope) > kLargestSlope || std::abs(same.slope) < 1 / kLargestSlope) continue;
    rows.push_back({{{same.col, same.binary}, {1, -same.slope}}, same.intercept});
  }
  append_inequalities(lp, rows);
  std::copy(lp.row_upper.end() - std::ssize(rows), lp.row_upper.end(),
            lp.row_lower.end() - std::ssize(rows));
}

/// False if the model is infeasible. Rows keep their numbers, and new ones follow them.
bool strengthen(Reduction& reduction, double probing_work, const Monitor& monitor) {
  const Model model(std::move(reduction.lp));
  const PropagationRows rows(model);
  Domain domain(rows);
  domain.propagate();
  const ProbingResult found = probe(domain, probing_work, monitor);
  reduction.work += domain.work();
  std::optional<LinearProgram> lp = domain.is_infeasible() ? std::nullopt : tightened(domain);
  if (!lp) return false;
  ConflictGraph graph(domain, found.implications);
  merge_cliques(graph, *lp, probing_work);
  add_equivalences(*lp, found.equivalences);
  reduction.lp = std::move(*lp);
  reduction.rows.resize(reduction.lp.rows(), -1);
  return true;
}

/// A conflict is left for propagation or the relaxation to prove.
void reduce_linearly(Reduction& reduction, const Monitor& monitor) {
  reduction.work += kRoundWork * reduction.lp.matrix.nonzeros();
  lp::Presolved reduced = lp::run_presolve(reduction.lp, monitor);
  monitor.halt_if_expired();
  if (reduced.only_conflict) return;
  reduction.cols = lp::picked(reduction.cols, reduced.postsolve.kept_cols());
  reduction.rows = lp::picked(reduction.rows, reduced.postsolve.kept_rows());
  reduction.lp = std::move(reduced.model);
  reduction.steps.push_back(std::move(reduced.postsolve));
}

}  // namespace

std::vector<double> Reduction::restore(std::vector<double> x) const {
  x.resize(cols.size());
  for (auto step = steps.rbegin(); step != steps.rend(); ++step)
    x = step->restore({.status = Status::feasible, .x = std::move(x)}).x;
  return x;
}

Basis Reduction::project(const Basis& basis) const {
  Basis part;
  if (basis.empty()) return part;
  for (const Index j : cols) part.cols.push_back(basis.cols[j]);
  for (const Index i : rows) part.rows.push_back(i < 0 ? BasisStatus::basic : basis.rows[i]);
  // Each count is basic in its own row, and those rows come last.
  std::fill(part.rows.end() - counts, part.rows.end(), BasisStatus::at_lower);
  part.cols.resize(cols.size() + counts, BasisStatus::basic);
  return part;
}

Reduction unreduced(LinearProgram lp) {
  Reduction reduction{.cols = std::vector<Index>(lp.cols()), .rows = std::vector<Index>(lp.rows())};
  std::iota(reduction.cols.begin(), reduction.cols.end(), 0);
  std::iota(reduction.rows.begin(), reduction.rows.end(), 0);
  reduction.lp = std::move(lp);
  return reduction;
}

std::optional<Reduction> presolve(LinearProgram lp, double effort, const Monitor& monitor) {
  if (lp::has_crossed_bounds(lp)) return std::nullopt;
  Reduction reduction = unreduced(std::move(lp));
  const auto size = [&] { return 0.0 + reduction.lp.rows() + reduction.lp.cols(); };
  reduce_linearly(reduction, monitor);
  for (int round = 0; round < kMostRounds; ++round) {
    const double before = size();
    const double work = kLeastProbingWork + kProbingWork * reduction.lp.matrix.nonzeros();
    if (!strengthen(reduction, effort * work, monitor)) return std::nullopt;
    reduce_linearly(reduction, monitor);
    if (before - size() <= kFruitfulShare * before) break;
  }
  return reduction;
}

}  // namespace infimum::mip
