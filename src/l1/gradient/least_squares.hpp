#pragma once

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// Conjugate gradients on the normal equations, scaled by the columns' `norms`. Only columns with a
/// finite, positive norm move. It ends once the residual's norm is `enough`, or no column helps.
/// Updates `residual`, and returns the change of x. Throws Halt.
Vector least_squares_steps(const Design& a, In norms, Vector& residual, double enough,
                           int most_steps);

}  // namespace infimum::l1
