#pragma once

#include <fmt/format.h>

#include <type_traits>

#include "infimum/error.hpp"
#include "infimum/options.hpp"

namespace infimum {

/// Throws InputError for the first option outside the range that `describe` declares.
template <class Options>
void require_options_in_range(const Options& options) {
  Options::describe(options, []<class Value>(const OptionInfo& info, const Value& value) {
    if constexpr (std::is_enum_v<Value>) {
      if (static_cast<std::size_t>(value) >= info.choices.size()) {
        throw InputError(
            fmt::format("option {} must be one of {}", info.name, fmt::join(info.choices, ", ")));
      }
    } else if constexpr (std::is_arithmetic_v<Value>) {
      const auto number = static_cast<double>(value);
      if (!(number >= info.lowest && number <= info.highest)) {
        throw InputError(fmt::format("option {} is {}, but must lie between {} and {}", info.name,
                                     value, info.lowest, info.highest));
      }
    }
  });
}

}  // namespace infimum
