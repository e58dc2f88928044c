// Arguments bound to variables, which must outlive them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "cli/command.hpp"
#include "infimum/options.hpp"

namespace infimum::cli {

/// A file to read or to write. In one command, one of each may be "-".
[[nodiscard]] Argument path_argument(std::string name, std::string help, std::string& path);
[[nodiscard]] Argument output_argument(std::string name, std::string help, std::string& path);
[[nodiscard]] inline Argument output_argument(std::string help, std::string& path) {
  return output_argument("-o,--output", std::move(help), path);
}
/// Whether such an argument has been given "-".
[[nodiscard]] bool reads_file_from_stdin();
[[nodiscard]] bool writes_file_to_stdout();

/// A flag for any text, whose present value is its default.
[[nodiscard]] Argument text_argument(std::string name, std::string value_name,
                                     std::string_view help, std::string& value);
[[nodiscard]] inline Argument device_argument(std::string& device) {
  return text_argument("--device", "SPEC",
                       "cpu, or accelerators, separated by commas: sim, sim:fixed, tcp://HOST:PORT "
                       "or udp://HOST[:PORT]",
                       device);
}
/// True, yes, on, 1 and nothing, or their opposites, in any case. Throws InputError.
[[nodiscard]] bool parse_switch(std::string_view text);
[[nodiscard]] Argument switch_argument(std::string name, std::string help, bool& value);

/// The flag of a declared option, whose present value is its default. A boolean that is true by
/// default becomes --no-NAME.
[[nodiscard]] Argument option_argument(const OptionInfo& info, bool& value);
[[nodiscard]] Argument option_argument(const OptionInfo& info, int& value);
[[nodiscard]] Argument option_argument(const OptionInfo& info, std::int64_t& value);
[[nodiscard]] Argument option_argument(const OptionInfo& info, double& value);
/// For a decimal that is kept as text.
[[nodiscard]] Argument option_argument(const OptionInfo& info, std::string& value);

/// A flag for a number that has no default.
[[nodiscard]] Argument optional_argument(const OptionInfo& info, std::optional<int>& value);
[[nodiscard]] Argument optional_argument(const OptionInfo& info, std::optional<double>& value);

/// A flag that takes one of info.choices and passes its position to `choose`.
[[nodiscard]] Argument choice_argument(const OptionInfo& info, std::size_t preset,
                                       std::function<void(std::size_t)> choose);

template <class Enum>
[[nodiscard]] std::enable_if_t<std::is_enum_v<Enum>, Argument> option_argument(
    const OptionInfo& info, Enum& value) {
  return choice_argument(info, static_cast<std::size_t>(value),
                         [&value](std::size_t choice) { value = static_cast<Enum>(choice); });
}

/// Adds a flag for each option that `options` declares, or for the one named `only`.
template <class Options>
void add_options(Command& command, Options& options, std::string_view only = {}) {
  Options::describe(options, [&](const OptionInfo& info, auto& value) {
    if (only.empty() || info.name == only) {
      command.arguments.push_back(option_argument(info, value));
    }
  });
}

}  // namespace infimum::cli
