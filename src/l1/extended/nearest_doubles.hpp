#pragma once

#include "l1/extended/long_basis.hpp"

namespace infimum::l1 {

/// Doubles y for the coefficients x of a basis, with a small ‖R(y − x)‖. Rounding each alone is not
/// enough when large terms cancel, as an intercept does against time stamps. The search ends once
/// that norm is at most `enough`.
[[nodiscard]] Vector nearest_doubles(const LongBasis& basis, const LongVector& x, double enough);

}  // namespace infimum::l1
