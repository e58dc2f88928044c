#include "cli/ampl.hpp"

#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "base/option_text.hpp"
#include "base/stopwatch.hpp"
#include "base/version.hpp"
#include "cli/files.hpp"
#include "cli/signals.hpp"
#include "formats/ampl/ampl_files.hpp"
#include "report/diagnosis_summary.hpp"
#include "report/lp_summary.hpp"
#include "run/lp_queries.hpp"

namespace infimum::cli {
namespace {

struct AmplOptions : LpOptions {
  int outlev = 1;
  bool iisfind = false;
  int wantsol = 1;

  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    LpOptions::describe(self, visit);
    visit(OptionInfo{"timelim", "The same as time-limit"}, self.time_limit);
    visit(OptionInfo{"mipgap", "The same as gap"}, self.gap);
    visit(OptionInfo{"outlev", "0 prints nothing"}, self.outlev);
    visit(OptionInfo{"iisfind", "Return an infeasible model's conflict in the suffix iis"},
          self.iisfind);
    visit(OptionInfo{"wantsol", "Has no effect, as the .sol file is always written"}, self.wantsol);
  }
};

/// "name=value", "name = value" or "name value", where a value may stand in double quotes.
void set_ampl_options(AmplOptions& options, std::string text) {
  std::ranges::replace(text, '=', ' ');
  std::istringstream words(text);
  for (std::string name, value; words >> name;) {
    if (!(words >> std::quoted(value))) throw InputError("option " + name + " has no value");
    set_option(options, name, value);
  }
}

void print_ampl_options() {
  const AmplOptions options;
  describe_with_device(options, [](const OptionInfo& info, const auto&) {
    print(fmt::format("{:<16}{}\n", info.name, info.help));
  });
}

std::string ampl_message(const LpResult& result) {
  std::string message = fmt::format("infimum {}: {}", version(), to_string(result.status));
  if (result.status == Status::optimal)
    message += fmt::format("; objective {:.12g}", result.objective);
  return message;
}

ExitCode solve_stub(std::string stub, AmplOptions options) {
  if (stub.ends_with(".nl")) stub.resize(stub.size() - 3);
  require_safe_output(stub + ".sol", {stub + ".nl"});
  const Console console;
  const Stopwatch clock;
  formats::NlModel model = formats::read_nl(
      stub + ".nl",
      {.on_warning = [&](const std::string& text) { console.warn(text); }, .stop = &stop_token()});
  const double read_seconds = clock.seconds();
  // JuMP writes 0 for each variable that has no start.
  if (std::ranges::any_of(model.start, [](double value) { return std::abs(value) > 0; }))
    options.start = model.start;
  std::optional<ProgressLine> line(std::in_place, stdout, std::nullopt);
  const Control control = console.control(*line, options.outlev > 0);
  const LpResult result = solve(model.lp, options, control);
  Explanation explanation;
  if (options.iisfind && result.status == Status::infeasible)
    explanation = explain(model.lp, {options, false}, control);
  line.reset();
  formats::write_ampl_solution(stub + ".sol", model, result, has_solution(result),
                               ampl_message(result),
                               explanation.conflict ? &*explanation.conflict : nullptr);
  if (options.outlev > 0) print(solve_summary(model.lp, result, read_seconds).text());
  return ExitCode::answered;
}

}  // namespace

bool is_ampl_call(std::span<const std::string> words) {
  if (words.size() == 1) return words[0] == "-v" || words[0] == "-=";
  return words.size() > 1 && (words[1] == "-AMPL" || words[0] == "-s");
}

ExitCode run_ampl_call(std::span<const std::string> words) {
  if (words.size() == 1) {
    words[0] == "-v" ? print(fmt::format("infimum {}\n", version())) : print_ampl_options();
    return ExitCode::answered;
  }
  AmplOptions options;
  if (const char* text = std::getenv("infimum_options")) set_ampl_options(options, text);
  set_ampl_options(options, fmt::format("{}", fmt::join(words.subspan(2), " ")));
  validate(options);
  return solve_stub(words[words[0] == "-s" ? 1 : 0], std::move(options));
}

}  // namespace infimum::cli
