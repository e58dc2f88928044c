// Semi-continuous columns, ordered sets and indicators all say that a row holds if a binary column
// has some value. Where the row's activity is bounded, a big-M row says the same. Where it is not,
// the row gets a slack column, and a clause holds that at zero.
#pragma once

#include <vector>

#include "mip/model/model.hpp"

namespace infimum::mip {

struct Reformulation {
  /// In integer working form. The user's rows and columns come first.
  LinearProgram lp;
  std::vector<Disjunction> disjunctions;
};

[[nodiscard]] Reformulation reformulate(const LinearProgram& lp);

}  // namespace infimum::mip
