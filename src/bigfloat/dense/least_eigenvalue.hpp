// The least eigenvalue of a symmetric matrix, of which the upper triangle is read.
#pragma once

#include <functional>

#include "bigfloat/dense/view.hpp"

namespace infimum::bigfloat {

struct Bracket {
  Real low;
  Real high;
};

/// From LAPACK in double precision, widened by its error bound.
[[nodiscard]] Bracket bracket_least_eigenvalue(const View& a);

/// Narrows a bracket to 2^-150 of the eigenvalue, or of 1 if that is more, and returns its low end.
/// It works with no more bits than that needs. Once should_stop gives true, the result is rubbish.
[[nodiscard]] Real least_eigenvalue(const View& a, const Bracket& bracket,
                                    const std::function<bool()>& should_stop);

}  // namespace infimum::bigfloat
