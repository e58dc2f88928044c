#pragma once

#include <string>
#include <vector>

#include "infimum/linear_program.hpp"

namespace infimum {

struct Term {
  Index col;
  double coefficient;
};

/// Builds a linear program row by row, in time linear in its size.
class LpBuilder {
 public:
  explicit LpBuilder(Sense sense = Sense::minimize);

  Index add_column(double cost, double lower = 0, double upper = kInfinity, std::string name = {});
  /// Terms of one column are summed. Throws InputError for a column that does not exist.
  Index add_row(double lower, const std::vector<Term>& terms, double upper, std::string name = {});

  [[nodiscard]] LinearProgram build() const;

 private:
  LinearProgram lp_;
  SparseMatrix by_row_;
};

}  // namespace infimum
