#pragma once

#include "lp/exact/program.hpp"

namespace infimum::lp::exact {

/// Goes on from a basis that fits the model to an exact answer, which is yet to be checked.
/// `seems_infeasible` is what floating point made of it. Throws Halt at a limit.
[[nodiscard]] Answer solve_rationally(const LinearProgram& lp, const Program& program,
                                      const Basis& start, bool seems_infeasible, Monitor& monitor,
                                      Effort& effort);

}  // namespace infimum::lp::exact
