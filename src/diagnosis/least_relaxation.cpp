// A part of a model needs no more relaxation than the whole. So the least relaxation of a part
// around the conflict is that of the whole, if it makes the whole feasible.
#include "diagnosis/least_relaxation.hpp"

#include <cmath>

#include "diagnosis/elastic.hpp"
#include "diagnosis/ray_support.hpp"
#include "lp/model/conditions.hpp"

namespace infimum::diagnosis {
namespace {

/// The first part has this many rows beside those of the conflict, and each next one this multiple.
constexpr double kFirstPartRows = 500;
constexpr double kPartGrowth = 3;
/// A part with a larger share of the rows saves too little.
constexpr double kLargestPartShare = 0.25;
/// A longer row or column would join everything to everything.
constexpr Index kLongestFollowedLine = 100;
/// A moved bound is just met, so the test gives it this share more.
constexpr double kMoveMargin = 1e-10;

/// The bounds of the rows that a breadth-first search reaches from the seeds, and of their columns.
std::vector<Member> surroundings(const LinearProgram& lp, const SparseMatrix& by_row,
                                 const std::vector<Member>& seeds, double more_rows) {
  std::vector<bool> is_reached(lp.cols() + lp.rows());
  std::vector<Index> queue;
  const auto reach = [&](Index v) {
    if (is_reached[v]) return;
    is_reached[v] = true;
    queue.push_back(v);
    more_rows -= v >= lp.cols() ? 1 : 0;
  };
  const double wanted = more_rows;
  for (const Member seed : seeds) reach(variable_of(seed));
  more_rows = wanted;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const bool is_col = queue[next] < lp.cols();
    const SparseMatrix& lines = is_col ? lp.matrix : by_row;
    const Index line = is_col ? queue[next] : queue[next] - lp.cols();
    const bool is_hub = lines.length(line) > kLongestFollowedLine;
    for (Index k = lines.start[line]; k < lines.start[line + 1]; ++k) {
      const Index v = is_col ? lp.cols() + lines.index[k] : lines.index[k];
      // A row with one entry is as good as a bound of its column.
      const bool is_bound = is_col && by_row.length(lines.index[k]) == 1;
      if (is_bound || (!is_hub && (!is_col || more_rows > 0))) reach(v);
    }
  }
  std::vector<Member> members;
  for (Index v = 0; v < std::ssize(is_reached); ++v) {
    if (is_reached[v])
      members.insert(members.end(), {member_of(v, Side::lower), member_of(v, Side::upper)});
  }
  return members;
}

/// By variable: the long rows and columns, and the rows that only bound such a column. One move of
/// theirs does the work of many.
std::vector<bool> hubs_of(const LinearProgram& lp, const SparseMatrix& by_row) {
  std::vector<bool> is_hub(lp.cols() + lp.rows());
  for (Index j = 0; j < lp.cols(); ++j) is_hub[j] = lp.matrix.length(j) > kLongestFollowedLine;
  for (Index i = 0; i < lp.rows(); ++i) {
    is_hub[lp.cols() + i] = by_row.length(i) > kLongestFollowedLine ||
                            (by_row.length(i) == 1 && is_hub[by_row.index[by_row.start[i]]]);
  }
  return is_hub;
}

LinearProgram repaired(LinearProgram lp, const Repair& repair) {
  const auto apply = [](const MovedBound& move, double& lower, double& upper) {
    const double margin = kMoveMargin * (1 + std::abs(move.to));
    move.side == Side::lower ? lower = move.to - margin : upper = move.to + margin;
  };
  for (const MovedBound& move : repair.cols)
    apply(move, lp.col_lower[move.index], lp.col_upper[move.index]);
  for (const MovedBound& move : repair.rows)
    apply(move, lp.row_lower[move.index], lp.row_upper[move.index]);
  return lp;
}

}  // namespace

std::optional<Repair> least_relaxation(const Subsystem& whole, std::vector<Member> conflict,
                                       Trials& trials) {
  const LinearProgram& lp = whole.lp();
  const double most_rows = lp::is_discrete(lp) ? 0 : kLargestPartShare * lp.rows();
  const SparseMatrix by_row = most_rows > kFirstPartRows ? transpose(lp.matrix) : SparseMatrix();
  LpOptions options = trials.options();
  options.exact = false;
  for (double rows = kFirstPartRows; rows < most_rows; rows *= kPartGrowth) {
    const Subsystem part = whole.part(surroundings(lp, by_row, conflict, rows));
    if (part.lp().rows() > most_rows) break;
    std::optional<Repair> repair = solve_elastic(part, trials);
    if (!repair) break;
    const LinearProgram moved = repaired(lp, *repair);
    const LpResult result = trials.solve(moved, options).result;
    if (result.status == Status::optimal) return repair;
    if (result.status != Status::infeasible) break;
    const std::vector<Member> more = support_of(Subsystem(moved, false), result.dual_ray, {}).clear;
    conflict.insert(conflict.end(), more.begin(), more.end());
  }
  if (most_rows > kFirstPartRows) {
    if (auto repair = price_elastic(whole, hubs_of(lp, by_row), trials)) return repair;
  }
  return solve_elastic(whole, trials);
}

}  // namespace infimum::diagnosis
