#include "cli/console.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cli/arguments.hpp"
#include "cli/ranks.hpp"
#include "cli/signals.hpp"
#include "infimum/status.hpp"
#include "report/printable.hpp"

namespace infimum::cli {

void Console::add_flags(Command& command) {
  command.arguments.push_back(
      switch_argument("--json", "Print the summary as one JSON object", json_));
  command.arguments.push_back(
      switch_argument("--quiet", "Print no progress and no warnings", quiet_));
}

std::string Console::render(const Summary& summary) const {
  return json_ ? summary.json() : summary.text();
}

std::string Console::render_interrupted(std::string_view method) const {
  // In a job of several, the signal may be the launcher's answer to another rank's error.
  if (ranks().size() > 1) return {};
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

Control Console::control(ProgressLine& line) const {
  Control control{.stop = &stop_token()};
  if (!quiet_ && leads())
    control.on_progress = [&line](const Progress& progress) { line.show(progress); };
  return control;
}

void print(std::string_view text) {
  if (!leads()) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void print_error(std::string_view message) {
  std::fprintf(stderr, "infimum: error: %s\n", printable(message).c_str());
}

}  // namespace infimum::cli
