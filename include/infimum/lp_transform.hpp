// Equivalent forms of a linear program.
#pragma once

#include "infimum/control.hpp"
#include "infimum/linear_program.hpp"

namespace infimum {

/// The relaxation of `lp` after presolve: the same sense, status and optimal objective, with the
/// names of the rows and columns that remain. If presolve itself meets a proof that there is no
/// optimum, the result is a model that still holds that proof. A stop request ends it early.
[[nodiscard]] LinearProgram presolved(const LinearProgram& lp, const Control& control = {});

/// The relaxation of `lp` as: maximise c·x + c₀ subject to Ax = b and x >= 0.
/// The optimum of a minimisation changes sign.
[[nodiscard]] LinearProgram standard_form(const LinearProgram& lp);

}  // namespace infimum
