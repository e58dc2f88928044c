#pragma once

#include "infimum/linear_program.hpp"
#include "infimum/lp_options.hpp"

namespace infimum::lp {

/// False for a large matrix that is nearly full.
[[nodiscard]] bool presolve_can_pay(const LinearProgram& lp);

/// The engine for a presolved model, from its shape and density alone. Throws InputError if the
/// tableau is asked for by name and does not fit in memory.
[[nodiscard]] LpMethod choose_method(const LinearProgram& lp, LpMethod requested);

}  // namespace infimum::lp
