#pragma once

#include <optional>

#include "mip/domain/domain.hpp"

namespace infimum::mip {

/// Shrinks each integer coefficient that is larger than the row needs under the bounds, by side.
/// The row keeps its integer points. True if it changed.
bool tighten_coefficients(Inequality& row, const Model& model, std::span<const double> bounds);

/// The model under the domain's bounds, with tighter coefficients. Rows of integers alone have
/// their sides rounded to the lattice that they span. Nothing if some row then has no point.
[[nodiscard]] std::optional<LinearProgram> tightened(const Domain& domain);

}  // namespace infimum::mip
