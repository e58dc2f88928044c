#pragma once

#include "bigfloat/product/operand.hpp"
#include "bigfloat/product/product_context.hpp"

namespace infimum::bigfloat {

/// Finds the scales from integer sums, which no order of rows, threads or ranks can change.
/// Throws InputError on all ranks if a product of two columns could leave MPFR's range.
[[nodiscard]] ScaledOperand scale_columns(Operand operand, ProductContext& context);

}  // namespace infimum::bigfloat
