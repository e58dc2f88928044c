// Summaries go to stdout; progress, warnings and errors go to stderr. Of several ranks, only the
// leading one prints anything but errors.
#pragma once

#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "infimum/control.hpp"
#include "report/device_summary.hpp"
#include "report/progress_line.hpp"
#include "report/summary.hpp"

namespace infimum::cli {

/// How the user wants to be told: the flags --json and --quiet.
class Console {
 public:
  void add_flags(Command& command);

  [[nodiscard]] std::string render(const Summary& summary) const;
  /// What to print if a signal comes before there is any result.
  [[nodiscard]] std::string render_interrupted(std::string_view method) const;
  /// A line of progress that stays on the screen.
  void log(const std::string& line) const;
  void warn(std::string_view message) const;
  /// Warns if a device left much of its work to the host.
  void warn_about(const std::optional<DeviceUsage>& usage) const;
  /// Stops on a signal and shows progress on `line`.
  [[nodiscard]] Control control(ProgressLine& line) const;

 private:
  bool json_ = false;
  bool quiet_ = false;
};

/// Writes to stdout, and throws if it cannot.
void print(std::string_view text);
void print_error(std::string_view message);

}  // namespace infimum::cli
