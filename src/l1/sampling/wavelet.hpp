// Mallat's algorithm for Daubechies's orthonormal wavelets, on a periodic array of any shape.
#pragma once

#include "infimum/sampling.hpp"
#include "l1/vectors.hpp"

namespace infimum::l1 {

/// From samples to coefficients in place, or back. Each place has `width` numbers.
void wavelet_transform(SparseBasis basis, std::span<const Index> shape, Out data, std::size_t width,
                       bool is_inverse);

}  // namespace infimum::l1
