// The figures of the lasso. `names` has one for each column, or none.
#pragma once

#include <span>
#include <string>

#include "infimum/cross_validation.hpp"
#include "report/page/html.hpp"

namespace infimum::page {

/// The largest coefficients, each with its name.
[[nodiscard]] Html picture_of_names(std::span<const std::string> names, std::span<const double> x);

/// The error curve, and the coefficients of the refit.
[[nodiscard]] Html picture_of(const CrossValidation& result,
                              std::span<const std::string> names = {});

}  // namespace infimum::page
