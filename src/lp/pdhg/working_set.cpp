#include "lp/pdhg/working_set.hpp"

#include "linalg/sparse/sparse_dot.hpp"
#include "lp/model/renumbering.hpp"

namespace infimum::lp::pdhg {
namespace {

SparseMatrix submatrix(const SparseMatrix& a, const LineLists& lines) {
  SparseMatrix part;
  std::vector<Index> place(a.rows, -1);
  for (const Index i : lines[kRows]) place[i] = part.rows++;
  for (const Index j : lines[kCols]) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      if (place[a.index[k]] < 0) continue;
      part.index.push_back(place[a.index[k]]);
      part.value.push_back(a.value[k]);
    }
    ++part.cols;
    part.start.push_back(static_cast<Index>(part.index.size()));
  }
  return part;
}

}  // namespace

WorkingSet make_working_set(const LinearProgram& lp, LineLists lines,
                            const std::vector<double>& x) {
  const SparseMatrix& a = lp.matrix;
  WorkingSet set;
  for (const Side side : kSides) {
    lower_of(set.lp, side) = picked(lower_of(lp, side), lines[side]);
    upper_of(set.lp, side) = picked(upper_of(lp, side), lines[side]);
  }
  set.lp.cost = picked(lp.cost, lines[kCols]);
  set.lp.matrix = submatrix(a, lines);

  std::vector<double> held = x;
  for (const Index j : lines[kCols]) held[j] = 0;
  const std::vector<double> activity = picked(times(a, held), lines[kRows]);
  for (Index i = 0; i < set.lp.rows(); ++i) {
    set.lp.row_lower[i] -= activity[i];
    set.lp.row_upper[i] -= activity[i];
  }
  set.lines = std::move(lines);
  return set;
}

}  // namespace infimum::lp::pdhg
