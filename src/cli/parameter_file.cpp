#include "cli/parameter_file.hpp"

#include "cli/arguments.hpp"
#include "formats/io/line_reader.hpp"
#include "formats/io/text.hpp"

namespace infimum::cli {
namespace {

/// Such as ",outdir," for "--outDir", so that a name can be searched for among a flag's names.
std::string search_key(std::string_view names) {
  std::string key = ",";
  for (const char letter : names) {
    if (letter != '-') key += formats::to_lower(letter);
  }
  return key + ",";
}

std::string_view unquoted(std::string_view text) {
  const bool is_quoted = text.size() >= 2 && text.front() == text.back() &&
                         (text.front() == '"' || text.front() == '\'');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

void assign_from_file(const Argument& argument, std::string_view value) {
  if (!argument.value_name.empty()) return argument.assign(std::string(value));
  if (parse_switch(value)) argument.assign({});
}

}  // namespace

void ParameterFile::attach(Command& command, std::string flag) {
  arguments_ = command.arguments;
  for (std::size_t k = 0; k < arguments_.size(); ++k) {
    command.arguments[k].assign = [this, k](const std::string& text) {
      given_.insert(k);
      arguments_[k].assign(text);
    };
  }
  command.arguments.push_back(path_argument(
      std::move(flag), "Lines of name=value, for flags that the command line lacks", path_));
}

std::size_t ParameterFile::find(std::string_view name) const {
  const auto has_name = [key = search_key(name)](const Argument& argument) {
    return argument.name.starts_with('-') && search_key(argument.name).find(key) != formats::kNone;
  };
  return std::ranges::find_if(arguments_, has_name) - arguments_.begin();
}

void ParameterFile::override(std::string_view name) {
  given_.insert(find(name));
}

bool ParameterFile::is_given(std::string_view name) const {
  return given_.contains(find(name));
}

void ParameterFile::apply() const {
  if (path_.empty()) return;
  std::set<std::size_t> seen;
  for (formats::LineReader lines(path_, {}); lines.next();) {
    const std::string_view line = formats::trim(lines.line().substr(0, lines.line().find('#')));
    if (line.empty()) continue;
    const std::size_t mark = line.find('=');
    const std::string_view name = formats::trim(line.substr(0, mark));
    const std::size_t k = find(name);
    if (mark == formats::kNone && (k == arguments_.size() || !arguments_[k].value_name.empty()))
      lines.fail("expected name=value, but found " + formats::quote(line));
    if (k == arguments_.size()) lines.fail("unknown parameter " + formats::quote(name));
    if (!seen.insert(k).second) lines.fail(formats::quote(name) + " is given twice");
    if (given_.contains(k)) continue;
    try {
      const std::string_view value = mark == formats::kNone ? "" : line.substr(mark + 1);
      assign_from_file(arguments_[k], unquoted(formats::trim(value)));
    } catch (const InputError& error) {
      lines.fail(error.what());
    }
  }
}

}  // namespace infimum::cli
