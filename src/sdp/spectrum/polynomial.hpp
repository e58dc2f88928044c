// Real polynomials, by their coefficients from the constant up.
#pragma once

#include <optional>

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// The polynomial with these values at these distinct points.
[[nodiscard]] Reals interpolate(const Reals& points, Reals values);

[[nodiscard]] Real value_at(const Reals& polynomial, const Real& x);

/// The local minima for x > 0 and up to `most`, in order and to `bits` bits. `scale` is a typical
/// x. Throws Interrupted.
[[nodiscard]] Reals local_minima(const Reals& polynomial, const Real& scale,
                                 const std::optional<Real>& most, int bits, const StopToken* stop);

}  // namespace infimum::sdp
