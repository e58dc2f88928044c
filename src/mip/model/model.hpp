#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linalg/sparse/sparse_rows.hpp"
#include "mip/model/literal.hpp"

namespace infimum::mip {

/// Σ value × x <= rhs.
struct Inequality : linalg::SparseRow {
  double rhs = 0;

  [[nodiscard]] double activity(const std::vector<double>& x) const;
};

/// Calls visit(index, value) for each entry of a column, or of a row of a transposed matrix.
template <class Visit>
void for_each_entry(const SparseMatrix& lines, Index line, const Visit& visit) {
  for (Index k = lines.start[line]; k < lines.start[line + 1]; ++k)
    visit(lines.index[k], lines.value[k]);
}

/// The working form, which keeps its integer marks and has whole bounds for those columns.
[[nodiscard]] LinearProgram integer_working_form(const LinearProgram& lp);
void append_inequalities(LinearProgram& lp, std::span<const Inequality> rows);

/// The least factor that makes all values whole, or 0 if there is none of a sensible size.
[[nodiscard]] double integral_scale(std::span<const double> values);

/// A count sums at least this many columns.
inline constexpr Index kLeastCounted = 8;

/// A program in integer working form, with the facts about it that all parts of the search read.
struct Model {
  explicit Model(LinearProgram program, std::span<const Disjunction> extra = {});

  [[nodiscard]] Index cols() const { return lp.cols(); }
  [[nodiscard]] Index rows() const { return lp.rows(); }
  /// Row i, times `sign`, against its side in that direction.
  [[nodiscard]] Inequality inequality(Index i, double sign) const;

  LinearProgram lp;
  SparseMatrix by_row;
  std::vector<Index> integers;  ///< Those that are not fixed.
  std::vector<std::uint8_t> is_integer;
  /// Integer, or implied to be so by an equality.
  std::vector<std::uint8_t> is_integral;
  /// The implied integers that stand for a long sum, as those of presolve/counts.hpp do.
  std::vector<Index> counts;
  std::vector<Disjunction> disjunctions;
  /// Integral, or the slack of a disjunction: the relaxation follows its bounds.
  std::vector<std::uint8_t> is_followed;
  std::vector<Index> locks;  ///< By side: the rows that limit its increase.
  /// For any values of the integers, the best objective is the offset plus a multiple of this,
  /// unless it is 0.
  double objective_step = 0;
};

[[nodiscard]] double objective_of(const LinearProgram& lp, const std::vector<double>& x);
/// Whether x meets the bounds and the rows.
[[nodiscard]] bool is_feasible(const LinearProgram& lp, const std::vector<double>& x,
                               double tolerance);

}  // namespace infimum::mip
