// A subcommand as plain data. Only command_line.cpp knows the parser behind it.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace infimum::cli {

enum class ExitCode {
  answered = 0,
  unanswered = 1,  ///< Stopped without an answer, or a solution was rejected.
  bad_input = 2,
  terminated = 15,  ///< Only from the program `sdpb`, after SIGTERM.
};

struct Argument {
  std::string name;        ///< "--flag", "-f,--flag,--alias", or "NAME" for a positional one.
  std::string value_name;  ///< Empty for a switch, which takes no value.
  std::string help;
  /// Stores the value. Throws InputError for text that is not one.
  std::function<void(const std::string&)> assign;
  bool is_optional = false;  ///< Of a positional argument.
  /// A repeated flag assigns each value, and not only the last. A positional argument takes many.
  bool adds_up = false;
};

struct Command {
  std::string name;  ///< One word, or a family and a word, as in "sim fit".
  std::string summary;
  std::vector<std::string> examples;
  std::vector<Argument> arguments;
  /// Owns the variables that `arguments` assign to.
  std::function<ExitCode()> run;
  /// Under an MPI launcher, the processes share the work instead of each doing all of it.
  bool spans_ranks = false;
  /// If set, they do so only with this value of --method.
  std::string ranks_method;
};

[[nodiscard]] Command solve_command();
[[nodiscard]] Command batch_command();
[[nodiscard]] Command explain_command();
[[nodiscard]] Command verify_command();
[[nodiscard]] Command convert_command();
[[nodiscard]] Command bp_command();
[[nodiscard]] Command lasso_command();
[[nodiscard]] Command gram_command();
[[nodiscard]] Command sdp_command();
[[nodiscard]] Command sdp_spectrum_command();
[[nodiscard]] Command device_serve_command();
[[nodiscard]] Command device_test_command();
[[nodiscard]] Command sim_fit_command();
[[nodiscard]] Command sim_predict_command();
[[nodiscard]] Command sim_export_command();

/// Parses the command line and runs the subcommand that it names.
[[nodiscard]] ExitCode run_command_line(const std::vector<Command>& commands, int argc,
                                        const char* const* argv);
/// The same for a program that is one command. --version prints `about`.
[[nodiscard]] ExitCode run_program(const Command& command, const std::string& about, int argc,
                                   const char* const* argv);

}  // namespace infimum::cli
