// The model as the barrier method sees it:
//
//   minimise c·x   subject to   A x + s = b,   v + t = u for the boxed v among s and x,
//
// with s, t and all but the free x at least zero. Only the first rows have a slack s. Each variable
// is measured from its bound nearer to zero; fixed columns and free rows are left out.
#pragma once

#include <vector>

#include "lp/crossover/crossover.hpp"

namespace infimum::lp::barrier {

/// `values` holds t, s, the bounded x, the free x and y, in that order. So the variables that have
/// an entry in `duals` come first, and the unknowns of the linear system last.
struct Point {
  std::vector<double> values;
  std::vector<double> duals;
};

class BarrierForm {
 public:
  explicit BarrierForm(const LinearProgram& lp);

  [[nodiscard]] Index boxes() const { return static_cast<Index>(boxed.size()); }
  /// Where x and y start in a point's values.
  [[nodiscard]] Index first_x() const { return boxes() + slacks; }
  [[nodiscard]] Index first_y() const { return first_x() + a.cols; }
  [[nodiscard]] Index pairs() const { return first_y() - free_cols; }
  [[nodiscard]] Point zero_point() const {
    return {std::vector<double>(first_y() + a.rows), std::vector<double>(pairs())};
  }
  [[nodiscard]] Interior in_model_terms(const Point& point) const;

  SparseMatrix a;
  SparseMatrix by_row;
  Index slacks = 0;
  Index free_cols = 0;
  std::vector<double> b;
  std::vector<double> c;
  double offset;
  std::vector<Index> boxed;  ///< Places in a point's values.
  std::vector<double> u;

 private:
  /// The model's column or row activity `index` is origin + sign × the variable.
  struct Source {
    Index index;
    double origin;
    double sign;
  };

  Source adopt(Index index, double lower, double upper, Index variable);
  void add_rows();
  void add_columns();

  const LinearProgram& lp_;
  std::vector<Source> rows_;
  std::vector<Source> cols_;
};

}  // namespace infimum::lp::barrier
