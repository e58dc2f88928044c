#pragma once

#include "infimum/linear_program.hpp"
#include "infimum/lp_options.hpp"

namespace infimum::lp {

[[nodiscard]] inline bool is_opencl(const LpOptions& options) {
  return options.device.starts_with("opencl");
}

/// The barrier method and PDHG gain nothing from the dual, and a variant is named for the model.
[[nodiscard]] inline bool may_dualise(const LpOptions& options) {
  return (options.method == LpMethod::automatic || options.method == LpMethod::simplex) &&
         options.variant == SimplexVariant::automatic && options.device == "cpu";
}

/// False for a large matrix that is nearly full.
[[nodiscard]] bool presolve_can_pay(const LinearProgram& lp);

/// The engine for a presolved model, from its shape and density alone. Throws InputError if the
/// tableau is asked for by name and does not fit in memory.
[[nodiscard]] LpMethod choose_method(const LinearProgram& lp, LpMethod requested);

}  // namespace infimum::lp
