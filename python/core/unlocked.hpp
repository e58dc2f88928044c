#pragma once

#include <nanobind/nanobind.h>

#include <functional>

#include "infimum/control.hpp"
#include "infimum/error.hpp"

namespace infimum::python {

namespace nb = nanobind;

/// Runs `work` without the GIL. Ctrl-C stops it, and then runs Python's own handler. `progress`, if
/// it is not None, gets the fields of each event, and stops the work by returning True or raising.
/// `on_incumbent` does the same for each new solution.
void run_unlocked(nb::handle progress, const std::function<void(const Control&)>& work,
                  nb::handle on_incumbent = nb::none());

/// Issues a UserWarning, from a thread without the GIL.
void warn_unlocked(const std::string& text);

/// Names and messages hold whatever bytes a file had.
[[nodiscard]] nb::str text_of(std::string_view bytes);

}  // namespace infimum::python
