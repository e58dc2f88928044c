#pragma once

#include "bigfloat/number/entry.hpp"

namespace infimum::bigfloat {

/// Sets the entry at `out`, which may be a factor, to the same bits as MPFR's product. At the
/// usual precisions it takes under half the time, as it leaves out the products of the low limbs.
void multiply_entries(Limb* out, const Limb* a, const Limb* b, int precision);

}  // namespace infimum::bigfloat
