#include "cli/console.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/ranks.hpp"
#include "cli/signals.hpp"
#include "infimum/error.hpp"
#include "infimum/status.hpp"
#include "report/printable.hpp"

namespace infimum::cli {

void Console::add_flags(Command& command) {
  command.arguments.push_back(
      switch_argument("--json", "Print the summary as one JSON object", json_));
  command.arguments.push_back(
      switch_argument("--quiet", "Print no progress and no warnings", quiet_));
}

void Console::add_solve_flags(Command& command, std::string dual_name) {
  command_ = command.name;
  dual_name_ = std::move(dual_name);
  add_flags(command);
  command.arguments.insert(
      command.arguments.end(),
      {output_argument("--report", "Write the run as one HTML page", report_),
       switch_argument("--watch", "Serve that page live, on loopback", watch_),
       option_argument({"watch-port", "Its port; 0 takes any that is free"}, port_)});
}

void Console::open_page(const std::vector<std::string>& files) {
  if (ranks().size() > 1 && reads_file_from_stdin()) {
    throw InputError("standard input reaches only one rank; pass a file that all can read");
  }
  const bool is_watched = watch_ || port_ != 0;
  if (!leads() || (report_.empty() && !is_watched)) return;
  require_safe_output(report_, files);
  page_ = std::make_unique<page::RunPage>(
      command_, std::filesystem::path(files.front()).filename().string(), dual_name_);
  if (is_watched) std::fprintf(stderr, "infimum: watch at %s\n", page_->serve(port_).c_str());
}

void Console::save_or_print(const Summary& summary, const std::function<void()>& save) const {
  try {
    save();
  } catch (...) {
    print(render(summary));
    throw;
  }
}

ExitCode Console::deliver(Status status, const Summary& summary,
                          const std::function<page::Html()>& pictures,
                          const std::function<void()>& save) const {
  save_or_print(summary, [&] {
    if (leads()) save();
    if (page_) page_->finish(summary, is_definite(status), pictures());
    if (page_ && !report_.empty()) page_->save(report_);
  });
  print(render(summary));
  if (page_ && status != Status::interrupted) page_->see_off_watchers();
  wait_for_ranks();
  return is_definite(status) ? ExitCode::answered : ExitCode::unanswered;
}

std::string Console::render(const Summary& summary) const {
  return json_ ? summary.json() : summary.text();
}

std::string Console::render_interrupted(std::string_view method) const {
  // In a job of several, the signal may be the launcher's answer to another rank's error.
  if (ranks().size() > 1) return {};
  if (writes_file_to_stdout()) return {};  // The signal handler would print it there.
  return render(Summary(to_string(Status::interrupted), method, 0, 0));
}

void Console::log(const std::string& line) const {
  if (!quiet_ && leads()) std::fprintf(stderr, "%s\n", line.c_str());
}

void Console::warn(std::string_view message) const {
  if (!quiet_ && leads())
    std::fprintf(stderr, "infimum: warning: %s\n", printable(message).c_str());
}

void Console::warn_about(const std::optional<DeviceUsage>& usage) const {
  if (const auto warning = usage ? device_warning(*usage) : std::nullopt) warn(*warning);
}

Control Console::control(ProgressLine& line, bool shows_line) const {
  Control control{.stop = &stop_token()};
  if (shows_line && !quiet_ && leads())
    control.on_progress = [&line](const Progress& progress) { line.show(progress); };
  return page_ ? page_->following(std::move(control)) : control;
}

void print(std::string_view text) {
  if (!leads()) return;
  std::FILE* stream = writes_file_to_stdout() ? stderr : stdout;
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void print_error(std::string_view message) {
  std::fprintf(stderr, "infimum: error: %s\n", printable(message).c_str());
}

}  // namespace infimum::cli
