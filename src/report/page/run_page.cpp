#include "report/page/run_page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/module.hpp"
#include "formats/io/output_file.hpp"
#include "infimum/error.hpp"
#include "report/page/style.hpp"

namespace infimum::page {
namespace {

constexpr std::string_view kHttpModule = INFIMUM_HTTP_MODULE;
/// The page asks twice a second, and once a second from a hidden tab.
constexpr std::chrono::milliseconds kWatcherPatience{1500};

}  // namespace

std::string RunPage::serve(int port) {
  constexpr int kLastPort = 65535;
  if (port < 0 || port > kLastPort) throw InputError("--watch-port must lie between 0 and 65535");
  if (kHttpModule.empty()) {
    throw InputError("infimum was built without cpp-httplib, which --watch needs");
  }
  const auto start = reinterpret_cast<decltype(&infimum_serve_page)>(
      find_in_module(kHttpModule, "infimum_serve_page", "the page's server"));
  server_.reset(start(port, [this] {
    const std::scoped_lock lock(mutex_);
    last_visit_ = Clock::now();
    has_shown_end_ = summary_.has_value();
    visited_.notify_all();
    return render(!summary_);
  }));
  if (!server_) throw InputError(fmt::format("cannot listen on port {}; is it in use?", port));
  return fmt::format("http://127.0.0.1:{}/", server_->port());
}

void RunPage::record(const Progress& progress) {
  const std::scoped_lock lock(mutex_);
  trace_.add(progress);
}

Control RunPage::following(Control control) {
  constexpr double kPlottedShare = 0.02;
  control.progress_share = kPlottedShare;
  control.on_progress = [this, other = std::move(control.on_progress)](const Progress& progress) {
    if (other) other(progress);
    record(progress);
  };
  return control;
}

void RunPage::save(const std::filesystem::path& path) const {
  formats::OutputFile file(path);
  (file << html()).commit();
}

void RunPage::finish(Summary summary, bool is_answered, Html pictures) {
  const std::scoped_lock lock(mutex_);
  summary_ = std::move(summary);
  is_answered_ = is_answered;
  pictures_ = std::move(pictures);
}

std::string RunPage::html() const {
  const std::scoped_lock lock(mutex_);
  return render(false);
}

void RunPage::see_off_watchers() {
  if (!server_) return;
  std::unique_lock lock(mutex_);
  const Clock::time_point deadline = last_visit_ + kWatcherPatience;
  visited_.wait_until(lock, deadline, [this] { return has_shown_end_; });
}

Html RunPage::time_spent() const {
  constexpr std::string_view kTimings = "timings/";
  PhaseSeconds parts;
  double reading = 0;
  double computing = 0;
  if (summary_) {
    for (const auto& [path, value] : summary_->fields()) {
      const double* seconds = std::get_if<double>(&value);
      if (seconds == nullptr) continue;
      if (path.starts_with(kTimings)) parts.emplace_back(path.substr(kTimings.size()), *seconds);
      if (path == "read_seconds") reading = *seconds;
      if (path == "seconds") computing = *seconds;
    }
  }
  if (parts.empty()) parts = trace_.phase_seconds();
  double accounted = 0;
  for (const auto& part : parts) accounted += part.second;
  if (computing > 1.02 * accounted)
    parts.emplace_back(parts.empty() ? "computing" : "the rest", computing - accounted);
  if (reading > 0) parts.emplace(parts.begin(), "reading", reading);
  std::vector<Bar> rows;
  for (auto& [name, seconds] : parts) {
    std::ranges::replace(name, '_', ' ');
    rows.push_back(
        {name, seconds / (reading + std::max(computing, accounted)),
         seconds < 1 ? fmt::format("{:.1f} ms", 1e3 * seconds) : fmt::format("{:.2f} s", seconds)});
  }
  return bars("Where the time went", rows);
}

std::string RunPage::render(bool is_live) const {
  auto lines = summary_ ? summary_->lines() : trace_.lines();
  std::string verdict = "running";
  if (summary_) {
    verdict = lines.front().second;
    lines.erase(lines.begin());
  }
  // Numbered lines, one for each lambda or right-hand side, would push the figures out of sight.
  std::string facts;
  std::string numbered;
  for (const auto& [label, text] : lines) {
    (label.find_first_of("0123456789") == std::string::npos ? facts : numbered) +=
        fmt::format("<dt>{}<dd>{}\n", escaped(label), escaped(text));
  }
  facts = "<dl>\n" + facts + "</dl>";
  if (!numbered.empty())
    facts += "<details><summary>Each solve</summary><dl>\n" + numbered + "</dl></details>";
  Html figures = trace_.convergence(dual_name_);
  (figures += time_spent()) += pictures_;
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=en><meta charset=utf-8>\n"
      "<meta name=viewport content='width=device-width, initial-scale=1'>\n"
      "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; style-src "
      "'unsafe-inline'{policy}\">\n"
      "<title>{verdict}: {subject}</title>\n<style>{style}</style>\n"
      "<main><h1><span>infimum {command}</span> {subject}</h1>\n"
      "<section><p class='verdict {state}'>{verdict}</p>{facts}</section>\n"
      "<div class=figures>\n{figures}</div></main>{script}\n</html>\n",
      fmt::arg("policy", is_live ? "; script-src 'unsafe-inline'; connect-src 'self'" : ""),
      fmt::arg("verdict", escaped(verdict)), fmt::arg("subject", escaped(subject_)),
      fmt::arg("style", kStyle), fmt::arg("command", escaped(command_)),
      fmt::arg("state", !summary_      ? "running"
                        : is_answered_ ? "answered"
                                       : ""),
      fmt::arg("facts", facts), fmt::arg("figures", figures.markup),
      fmt::arg("script", is_live ? fmt::format("<script>{}</script>", kLiveScript) : ""));
}

}  // namespace infimum::page
