// What the lasso's summary gains from cross-validation and from named columns.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "infimum/cross_validation.hpp"
#include "report/summary.hpp"

namespace infimum {

/// The summary of the refit, with the status and effort of the whole run, and the error curve.
[[nodiscard]] Summary validation_summary(const Matrix& a, const CrossValidation& result,
                                         const CrossValidationOptions& validation,
                                         const LassoOptions& options, double read_seconds);

/// The places of the nonzeros of `x`, from the largest in size down.
[[nodiscard]] std::vector<std::size_t> by_size(std::span<const double> x);

/// Adds the nonzeros of `x` by name, if there is a name for each entry.
void add_named_coefficients(Summary& summary, std::span<const std::string> names,
                            std::span<const double> x);

}  // namespace infimum
