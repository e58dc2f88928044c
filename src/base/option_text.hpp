// Options that are given as text.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <string>
#include <type_traits>

#include "infimum/error.hpp"
#include "infimum/options.hpp"

namespace infimum {

/// `label` names the option in a message.
template <class Number>
[[nodiscard]] Number parse_option_number(std::string_view label, std::string_view text) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error == std::errc::result_out_of_range)
    throw InputError(fmt::format("{} is {}, which is out of range", label, text));
  if (error != std::errc{} || stop != end) {
    throw InputError(fmt::format("{} takes a {}, not '{}'", label,
                                 std::is_integral_v<Number> ? "whole number" : "number", text));
  }
  return number;
}

/// The position of `text` among `choices`.
[[nodiscard]] inline std::size_t parse_option_choice(std::string_view label,
                                                     std::span<const std::string_view> choices,
                                                     std::string_view text) {
  const auto found = std::ranges::find(choices, text);
  if (found == choices.end())
    throw InputError(fmt::format("{} takes {}, not '{}'", label, fmt::join(choices, "|"), text));
  return static_cast<std::size_t>(found - choices.begin());
}

/// Calls visit(OptionInfo, member) for each option, and for the device, which has no fixed choices.
template <class Options, class Visitor>
void describe_with_device(Options& options, Visitor&& visit) {
  std::remove_const_t<Options>::describe(options, visit);
  if constexpr (requires { options.device; })
    visit(OptionInfo{"device", "cpu, opencl, or an accelerator"}, options.device);
}

/// The name may have '_' for '-', and both may be in any case. Throws InputError.
template <class Options>
void set_option(Options& options, std::string_view name, std::string_view text) {
  static constexpr std::string_view kSwitches[] = {"0",  "1",   "false", "true",
                                                   "no", "yes", "off",   "on"};
  const auto plain = [](std::string_view given, char underscore) {
    std::string word;
    for (const unsigned char letter : given)
      word += letter == '_' ? underscore : static_cast<char>(std::tolower(letter));
    return word;
  };
  const std::string label = fmt::format("option {}", name);
  std::string known;
  bool is_known = false;
  describe_with_device(options, [&]<class Value>(const OptionInfo& info, Value& value) {
    known += fmt::format("{}{}", known.empty() ? "" : ", ", info.name);
    if (info.name != plain(name, '-')) return;
    is_known = true;
    if constexpr (std::is_same_v<Value, bool>) {
      value = parse_option_choice(label, kSwitches, plain(text, '_')) % 2 == 1;
    } else if constexpr (std::is_enum_v<Value>) {
      value = static_cast<Value>(parse_option_choice(label, info.choices, plain(text, '_')));
    } else if constexpr (std::is_arithmetic_v<Value>) {
      value = parse_option_number<Value>(label, text);
    } else {
      value = text;
    }
  });
  if (!is_known) throw InputError(fmt::format("unknown option '{}'; there are {}", name, known));
}

}  // namespace infimum
