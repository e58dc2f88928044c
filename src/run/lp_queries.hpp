// Questions that each interface asks of a model and its result.
#pragma once

#include <cmath>
#include <string_view>

#include "infimum/lp_solve.hpp"

namespace infimum {

/// An optimum, or the best point of an integer model at a limit. The last iterate of an unfinished
/// linear program is none.
[[nodiscard]] inline bool has_solution(const LpResult& result) {
  return result.status == Status::optimal ||
         (result.search && !is_definite(result.status) && !std::isnan(result.objective) &&
          result.evidence.passed);
}

/// Null for an unknown name.
[[nodiscard]] inline const std::vector<double>* field_named(const LinearProgram& lp,
                                                            std::string_view name) {
  for (const auto& [known, field] : {std::pair("cost", &lp.cost),
                                     {"column_lower", &lp.col_lower},
                                     {"column_upper", &lp.col_upper},
                                     {"row_lower", &lp.row_lower},
                                     {"row_upper", &lp.row_upper}}) {
    if (name == known) return field;
  }
  return nullptr;
}

}  // namespace infimum
