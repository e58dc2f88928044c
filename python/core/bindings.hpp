// Each adds its part of infimum._core. Results are dictionaries, with the fields of the package's
// result classes as keys.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "arrays.hpp"
#include "infimum/device.hpp"
#include "infimum/status.hpp"
#include "keywords.hpp"
#include "page.hpp"
#include "report/page/pictures.hpp"
#include "unlocked.hpp"

namespace infimum::python {

void bind_linear_programs(nb::module_& module);
void bind_recovery(nb::module_& module);
void bind_signals(nb::module_& module);
void bind_validation(nb::module_& module);
void bind_implicit_models(nb::module_& module);
void bind_big_floats(nb::module_& module);

/// The fields that every result has.
[[nodiscard]] nb::dict result_of(Status status, std::int64_t iterations, double seconds);
/// None for an empty vector.
[[nodiscard]] nb::object array_or_none(std::vector<double> values);
[[nodiscard]] nb::dict lasso_fields(LassoResult result, Index cols);
[[nodiscard]] nb::object usage_of(const std::optional<DeviceUsage>& usage);

}  // namespace infimum::python
