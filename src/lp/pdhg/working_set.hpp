#pragma once

#include "lp/pdhg/side.hpp"

namespace infimum::lp::pdhg {

/// Some lines of a model, as a model of their own.
struct WorkingSet {
  LineLists lines;
  LinearProgram lp;
};

/// The other columns stay at their values in `x`.
[[nodiscard]] WorkingSet make_working_set(const LinearProgram& lp, LineLists lines,
                                          const std::vector<double>& x);

}  // namespace infimum::lp::pdhg
