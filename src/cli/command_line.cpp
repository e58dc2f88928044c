// The only file that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>

#include "base/version.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/ranks.hpp"
#include "formats/io/text.hpp"
#include "infimum/error.hpp"
#include "infimum/process.hpp"

namespace infimum::cli {
namespace {

constexpr const char* kDescription =
    "infimum solves linear and polynomial matrix programs, recovers sparse signals, compresses "
    "networks, multiplies big-float matrices, and checks every answer.";
constexpr const char* kExitCodes =
    "Exit code: 0 for a definite answer, 1 for none or a rejected solution, 2 for bad input.";
constexpr std::size_t kHelpColumn = 34;
constexpr const char* kNoMpi = "--no-mpi";

std::string footer(const std::vector<std::string>& examples, const char* exit_codes = kExitCodes) {
  std::string text = "Examples:\n";
  for (const std::string& example : examples) text += "  " + example + "\n";
  return text + "\n" + exit_codes;
}

void declare(CLI::App& parser, const Argument& argument) {
  if (argument.value_name.empty()) {
    const auto set = [&argument] { argument.assign({}); };
    parser.add_flag_callback(argument.name, set, argument.help)->disable_flag_override();
    return;
  }
  const auto assign = [&argument](const CLI::results_t& values) {
    for (std::size_t k = argument.adds_up ? 0 : values.size() - 1; k < values.size(); ++k) {
      argument.assign(values[k]);
    }
    return true;
  };
  CLI::Option* option = parser.add_option(argument.name, assign, argument.help);
  option->type_name(argument.value_name)->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  if (argument.adds_up) option->take_all();
  if (option->get_positional()) option->required(!argument.is_optional)->multi_option_policy();
  if (option->get_positional() && argument.adds_up) option->expected(1, -1)->allow_extra_args();
}

/// The parser of a command, below that of its family if it has one.
CLI::App* add_parser(CLI::App& app, const Command& command) {
  const std::size_t space = command.name.find(' ');
  if (space == std::string::npos) return app.add_subcommand(command.name, command.summary);
  const std::string word = command.name.substr(0, space);
  const auto known =
      app.get_subcommands([&](CLI::App* parser) { return parser->get_name() == word; });
  CLI::App* family = known.empty() ? app.add_subcommand(word) : known.front();
  const std::string member = command.name.substr(space + 1);
  family->description((known.empty() ? "" : family->get_description() + "\n") + member + ": " +
                      command.summary);
  if (known.empty()) family->require_subcommand(1)->footer(footer(command.examples));
  return family->add_subcommand(member, command.summary);
}

/// The words of the command that has been parsed.
std::string chosen_name(const CLI::App& parser) {
  const auto chosen = parser.get_subcommands();
  if (chosen.empty()) return "";
  const std::string rest = chosen_name(*chosen.front());
  return chosen.front()->get_name() + (rest.empty() ? "" : " ") + rest;
}

void declare(CLI::App& app, const std::vector<Command>& commands) {
  app.get_formatter()->column_width(kHelpColumn);
  app.set_version_flag("--version", std::string("infimum ") + version(),
                       "Print the version and exit");
  app.require_subcommand(0, 1);
  std::vector<std::string> examples;
  for (const Command& command : commands) {
    CLI::App* parser = add_parser(app, command);
    parser->footer(footer(command.examples));
    for (const Argument& argument : command.arguments) declare(*parser, argument);
    if (command.spans_ranks) {
      parser->add_flag(kNoMpi)
          ->description("Run alone, even under an MPI launcher")
          ->disable_flag_override();
    }
    examples.push_back(command.examples.front());
  }
  app.footer(footer(examples));
}

/// As CLI11 wants them. After "--flag=" it would take the next word for the value.
std::vector<std::string> reversed_words(int argc, const char* const* argv) {
  std::vector<std::string> words;
  for (int k = argc - 1; k > 0; --k) {
    std::string word = argv[k];
    if (word.starts_with("--") && word.find('=') == word.size() - 1) {
      words.emplace_back();
      word.pop_back();
    }
    words.push_back(std::move(word));
  }
  return words;
}

/// Names the first word that was left over, since the rest may be its value.
std::string describe_leftover(const CLI::App& app) {
  const std::string word = app.remaining(true).front();
  const bool lacks_command = chosen_name(app).empty() && app.get_require_subcommand_max() > 0;
  const char* fault = word.starts_with('-') ? "unknown flag "
                      : lacks_command       ? "unknown command "
                                            : "one argument too many: ";
  return fault + formats::quote(word);
}

[[noreturn]] void refuse_usage(const CLI::App& app, const std::string& cause) {
  const std::string topic = chosen_name(app);
  throw InputError(cause + " (see '" + app.get_name() + " " + topic + (topic.empty() ? "" : " ") +
                   "--help')");
}

/// Before parsing, so that a job reports bad usage once.
void join_if_shared(const std::vector<Command>& commands, int argc, const char* const* argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const auto flags_end = std::ranges::find(words, "--");
  if (std::find(words.begin(), flags_end, kNoMpi) != flags_end) return;
  std::string start;
  for (int k = 1; k < std::min(argc, 3); ++k) start += std::string(argv[k]) + " ";
  std::string method;
  for (auto word = words.begin(); word != flags_end; ++word) {
    if (word->starts_with("--method=")) method = word->substr(word->find('=') + 1);
    if (*word == "--method" && word + 1 != flags_end) method = word[1];
  }
  for (const Command& command : commands) {
    const bool is_shared =
        command.spans_ranks &&
        (command.ranks_method.empty() || formats::is_keyword(method, command.ranks_method));
    if (is_shared && start.starts_with(command.name + " ")) join_ranks();
  }
}

/// Only a command that takes threads is slowed by what these warn of.
void warn_about_process(const CLI::App& parser) {
  if (const auto chosen = parser.get_subcommands(); !chosen.empty())
    return warn_about_process(*chosen.front());
  const CLI::Option* quiet = parser.get_option_no_throw("--quiet");
  if (parser.get_option_no_throw("--threads") == nullptr) return;
  if (quiet != nullptr && quiet->count() > 0) return;
  for (const std::string_view warning : process_warnings()) Console().warn(warning);
}

/// False if it has printed the help or the version instead.
bool parse(CLI::App& app, int argc, const char* const* argv) {
  try {
    app.parse(reversed_words(argc, argv));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    print(text.str());
    return false;
  } catch (const CLI::ExtrasError& error) {
    refuse_usage(app, app.remaining(true).empty() ? error.what() : describe_leftover(app));
  } catch (const CLI::ParseError& error) {
    refuse_usage(app, error.what());
  }
  return true;
}

}  // namespace

ExitCode run_program(const Command& command, const std::string& about, int argc,
                     const char* const* argv) {
  CLI::App app(command.summary, command.name);
  app.get_formatter()->column_width(kHelpColumn);
  app.set_version_flag("--version", about, "Print the version and exit");
  app.footer(footer(command.examples, "Exit code: 1 after an error."));
  for (const Argument& argument : command.arguments) declare(app, argument);
  if (!parse(app, argc, argv)) return ExitCode::answered;
  warn_about_process(app);
  return command.run();
}

ExitCode run_command_line(const std::vector<Command>& commands, int argc, const char* const* argv) {
  join_if_shared(commands, argc, argv);
  CLI::App app(kDescription, "infimum");
  declare(app, commands);
  if (!parse(app, argc, argv)) return ExitCode::answered;
  warn_about_process(app);
  for (const Command& command : commands) {
    if (chosen_name(app) == command.name) return command.run();
  }
  std::cerr << app.help();
  return ExitCode::bad_input;
}

}  // namespace infimum::cli
