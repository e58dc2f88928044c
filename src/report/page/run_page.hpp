#pragma once

#include <condition_variable>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>

#include "report/page/page_server.hpp"
#include "report/page/trace.hpp"
#include "report/summary.hpp"

namespace infimum::page {

/// The one page about a run: live while it lasts, and then its report. It loads nothing from
/// elsewhere. Any thread may call.
class RunPage {
 public:
  RunPage(std::string command, std::string subject, std::string dual_name)
      : command_(std::move(command)),
        subject_(std::move(subject)),
        dual_name_(std::move(dual_name)) {}

  /// Returns the address. 0 takes any free port. Throws InputError.
  std::string serve(int port);
  void record(const Progress& progress);
  /// `control`, with its progress going to this page too.
  [[nodiscard]] Control following(Control control);
  void finish(Summary summary, bool is_answered, Html pictures);
  [[nodiscard]] std::string html() const;
  void save(const std::filesystem::path& path) const;
  /// Gives a browser that is watching a moment to fetch the finished page.
  void see_off_watchers();

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string render(bool is_live) const;
  [[nodiscard]] Html time_spent() const;

  std::string command_;
  std::string subject_;
  std::string dual_name_;
  mutable std::mutex mutex_;
  Trace trace_;
  std::optional<Summary> summary_;
  bool is_answered_ = false;
  Html pictures_;
  Clock::time_point last_visit_;
  bool has_shown_end_ = false;
  std::condition_variable visited_;
  std::unique_ptr<PageServer> server_;  ///< Last, so that it stops first.
};

}  // namespace infimum::page
