#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <limits>
#include <utility>

#include "base/option_text.hpp"
#include "base/size_text.hpp"
#include "formats/io/standard_stream.hpp"
#include "formats/io/text.hpp"
#include "infimum/error.hpp"

namespace infimum::cli {
namespace {

template <class Number>
Number parse_number(const OptionInfo& info, const std::string& text) {
  return parse_option_number<Number>(fmt::format("--{}", info.name), text);
}

template <class Number>
Argument number_argument(const OptionInfo& info, Number& value) {
  const bool unlimited = value >= std::numeric_limits<Number>::max();
  return {
      fmt::format("--{}", info.name), std::is_integral_v<Number> ? "N" : "NUMBER",
      fmt::format("{} (default: {})", info.help, unlimited ? "no limit" : fmt::format("{}", value)),
      [info, &value](const std::string& text) { value = parse_number<Number>(info, text); }};
}

template <class Number>
Argument optional_number_argument(const OptionInfo& info, std::optional<Number>& value) {
  return {fmt::format("--{}", info.name), std::is_integral_v<Number> ? "N" : "NUMBER",
          std::string(info.help),
          [info, &value](const std::string& text) { value = parse_number<Number>(info, text); }};
}

struct StandardStream {
  std::string_view name;
  std::string taken_by;  ///< The argument that was given "-".
};

StandardStream standard_input{"standard input"};
StandardStream standard_output{"standard output"};

Argument file_argument(std::string name, std::string help, std::string& path,
                       StandardStream& stream) {
  auto assign = [longest = name.substr(name.rfind(',') + 1), &path,
                 &stream](const std::string& text) {
    if (text.empty()) throw InputError(longest + " needs a file name");
    if (formats::is_standard_stream(text)) {
      if (!stream.taken_by.empty()) {
        throw InputError(fmt::format("{} and {} are both '-', but {} can carry only one file",
                                     stream.taken_by, longest, stream.name));
      }
      stream.taken_by = longest;
    }
    path = text;
  };
  return {std::move(name), "FILE", std::move(help), std::move(assign)};
}

}  // namespace

Argument path_argument(std::string name, std::string help, std::string& path) {
  return file_argument(std::move(name), std::move(help), path, standard_input);
}

Argument output_argument(std::string name, std::string help, std::string& path) {
  return file_argument(std::move(name), std::move(help), path, standard_output);
}

bool reads_file_from_stdin() {
  return !standard_input.taken_by.empty();
}

bool writes_file_to_stdout() {
  return !standard_output.taken_by.empty();
}

Argument text_argument(std::string name, std::string value_name, std::string_view help,
                       std::string& value) {
  return {std::move(name), std::move(value_name), fmt::format("{} (default: {})", help, value),
          [&value](const std::string& text) { value = text; }};
}

bool parse_switch(std::string_view text) {
  if (formats::is_any_keyword(text, {"", "true", "yes", "on", "1"})) return true;
  if (formats::is_any_keyword(text, {"false", "no", "off", "0"})) return false;
  throw InputError("a switch is true or false, not " + formats::quote(text));
}

Argument switch_argument(std::string name, std::string help, bool& value) {
  return {std::move(name), "", std::move(help),
          [&value, given = !value](const std::string&) { value = given; }};
}

Argument option_argument(const OptionInfo& info, bool& value) {
  if (!value) return switch_argument(fmt::format("--{}", info.name), std::string(info.help), value);
  return switch_argument(
      fmt::format("--no-{}", info.name),
      fmt::format("Do not {}{}", formats::to_lower(info.help.front()), info.help.substr(1)), value);
}

Argument option_argument(const OptionInfo& info, int& value) {
  return number_argument(info, value);
}

Argument option_argument(const OptionInfo& info, std::int64_t& value) {
  Argument argument = number_argument(info, value);
  if (info.is_size) {
    argument.value_name = "SIZE";
    argument.assign = [info, &value](const std::string& text) {
      const auto size = parse_size(text);
      if (!size)
        throw InputError(
            fmt::format("--{} takes a size such as 512M or 1.5G, not '{}'", info.name, text));
      value = *size;
    };
  }
  return argument;
}

Argument option_argument(const OptionInfo& info, double& value) {
  return number_argument(info, value);
}

Argument option_argument(const OptionInfo& info, std::string& value) {
  return text_argument(fmt::format("--{}", info.name), "NUMBER", info.help, value);
}

Argument optional_argument(const OptionInfo& info, std::optional<int>& value) {
  return optional_number_argument(info, value);
}

Argument optional_argument(const OptionInfo& info, std::optional<double>& value) {
  return optional_number_argument(info, value);
}

Argument choice_argument(const OptionInfo& info, std::size_t preset,
                         std::function<void(std::size_t)> choose) {
  const std::string flag = fmt::format("--{}", info.name);
  return {flag, fmt::format("{}", fmt::join(info.choices, "|")),
          fmt::format("{} (default: {})", info.help, info.choices[preset]),
          [info, flag, choose = std::move(choose)](const std::string& text) {
            choose(parse_option_choice(flag, info.choices, text));
          }};
}

}  // namespace infimum::cli
