// Keyword arguments to an options struct, under the names that it declares, with '_' for '-'.
#pragma once

#include <fmt/format.h>
#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <cmath>

#include "base/option_ranges.hpp"
#include "base/option_text.hpp"
#include "base/size_text.hpp"

namespace infimum::python {

namespace nb = nanobind;

inline std::string keyword_of(const OptionInfo& info) {
  std::string keyword(info.name);
  std::ranges::replace(keyword, '-', '_');
  return keyword;
}

template <class Value>
void assign_keyword(const OptionInfo& info, nb::handle given, Value& value) {
  const auto refuse = [&](std::string_view wanted) {
    throw InputError(fmt::format("option {} takes {}, not {}", keyword_of(info), wanted,
                                 nb::repr(given).c_str()));
  };
  const auto text = [given] { return nb::cast<std::string>(nb::str(given)); };
  double number = 0;
  if constexpr (std::is_same_v<Value, std::string>) {
    value = text();
  } else if constexpr (std::is_enum_v<Value>) {
    const auto choice = std::ranges::find(info.choices, text());
    if (choice == info.choices.end()) refuse(fmt::format("{}", fmt::join(info.choices, ", ")));
    value = static_cast<Value>(choice - info.choices.begin());
  } else if (info.is_size && nb::isinstance<nb::str>(given)) {
    const auto size = parse_size(text());
    if (!size) refuse("a size such as '512M'");
    value = static_cast<Value>(*size);
  } else if (!nb::try_cast(given, number)) {
    refuse(std::is_same_v<Value, bool> ? "True or False" : "a number");
  } else if (std::is_integral_v<Value> && number != std::floor(number)) {
    refuse("a whole number");
  } else {
    // Infinity, and all that a Value cannot hold, is its greatest.
    using Limits = std::numeric_limits<Value>;
    const bool is_held =
        std::is_floating_point_v<Value> || std::abs(number) < static_cast<double>(Limits::max());
    value = is_held ? static_cast<Value>(number) : number > 0 ? Limits::max() : Limits::lowest();
  }
}

/// None leaves an option at its default.
template <class Options>
Options options_from(const nb::dict& keywords) {
  Options options;
  for (const auto& item : keywords) {
    const auto keyword = nb::cast<std::string>(nb::str(item.first));
    std::string known;
    bool is_known = false;
    const auto offer = [&](const OptionInfo& info, auto& value) {
      if (is_known) return;
      is_known = keyword_of(info) == keyword;
      if (is_known && !item.second.is_none()) assign_keyword(info, item.second, value);
      known += (known.empty() ? "" : ", ") + keyword_of(info);
    };
    describe_with_device(options, offer);
    if (!is_known)
      throw InputError(fmt::format("unknown option '{}'; there are {}", keyword, known));
  }
  require_options_in_range(options);
  return options;
}

}  // namespace infimum::python
