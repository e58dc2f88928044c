#pragma once

#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

/// The methods to try in turn: the one that the options name, or those that suit the problem.
/// Throws InputError if the named one cannot solve this kind of problem.
[[nodiscard]] std::vector<PursuitMethod> methods_for(const PursuitProblem& problem);

}  // namespace infimum::l1
