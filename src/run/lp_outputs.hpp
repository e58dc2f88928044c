#pragma once

#include <string>

#include "infimum/error.hpp"
#include "infimum/lp_solve.hpp"

namespace infimum {

/// The files that a solve is asked for, by the command or by Python. An empty path is none.
struct LpOutputs {
  std::string solution;
  std::string basis;
  std::string values;
  std::string ranging;

  /// Warns of each file that the result has nothing for.
  void save(const LinearProgram& lp, const LpResult& result, const WarningHandler& warn,
            const StopToken* stop) const;
};

}  // namespace infimum
