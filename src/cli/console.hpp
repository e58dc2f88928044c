// Summaries go to stdout; progress, warnings and errors go to stderr. Of several ranks, only the
// leading one prints anything but errors.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "infimum/control.hpp"
#include "infimum/status.hpp"
#include "report/device_summary.hpp"
#include "report/page/run_page.hpp"
#include "report/progress_line.hpp"
#include "report/summary.hpp"

namespace infimum::cli {

/// How the user wants to be told: the flags --json and --quiet, and for a solve --report and
/// --watch.
class Console {
 public:
  void add_flags(Command& command);
  /// Those flags and the page's. `dual_name` says what the solve reports as dual infeasibility.
  void add_solve_flags(Command& command, std::string dual_name = "dual");

  /// Starts the page, if one is wanted. The first of `files` is its subject; it may replace none.
  void open_page(const std::vector<std::string>& files);
  /// If `save` throws, prints the summary first: a full disk should not cost the answer as well.
  void save_or_print(const Summary& summary, const std::function<void()>& save) const;
  /// The leading rank calls `save`, writes the page and prints the summary, while the others wait.
  [[nodiscard]] ExitCode deliver(
      Status status, const Summary& summary, const std::function<page::Html()>& pictures,
      const std::function<void()>& save = [] {}) const;

  [[nodiscard]] std::string render(const Summary& summary) const;
  /// What to print if a signal comes before there is any result.
  [[nodiscard]] std::string render_interrupted(std::string_view method) const;
  /// A line of progress that stays on the screen.
  void log(const std::string& line) const;
  void warn(std::string_view message) const;
  /// Warns if a device left much of its work to the host.
  void warn_about(const std::optional<DeviceUsage>& usage) const;
  /// Stops on a signal and shows progress on `line`.
  [[nodiscard]] Control control(ProgressLine& line, bool shows_line = true) const;

 private:
  bool json_ = false;
  bool quiet_ = false;
  std::string command_;
  std::string dual_name_;
  std::string report_;
  bool watch_ = false;
  int port_ = 0;
  std::unique_ptr<page::RunPage> page_;
};

/// Writes to stdout, or to stderr if a file goes there, and throws if it cannot.
void print(std::string_view text);
void print_error(std::string_view message);

}  // namespace infimum::cli
