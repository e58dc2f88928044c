#include "report/progress_line.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>

#include <cmath>
#include <cstdlib>
#include <string>

namespace infimum {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";

std::string describe(const Progress& progress) {
  std::string line = fmt::format("{:.1f}s  {}  {} {}", progress.seconds, progress.phase,
                                 progress.nodes > 0 ? "node" : "iter",
                                 progress.nodes > 0 ? progress.nodes : progress.iterations);
  if (!std::isnan(progress.objective)) line += fmt::format("  obj {:.8g}", progress.objective);
  if (!std::isnan(progress.bound)) {
    line += fmt::format("  bound {:.8g}", progress.bound);
    if (!std::isnan(progress.gap)) line += fmt::format("  gap {:.3g}%", 100 * progress.gap);
  }
  if (!std::isnan(progress.primal_infeasibility)) {
    line += fmt::format("  pinf {:.1e}", progress.primal_infeasibility);
  }
  if (!std::isnan(progress.dual_infeasibility)) {
    line += fmt::format("  dinf {:.1e}", progress.dual_infeasibility);
  }
  return line;
}

}  // namespace

ProgressLine::ProgressLine(std::FILE* stream, std::optional<std::size_t> terminal_width)
    : stream_(stream), terminal_width_(terminal_width) {}

ProgressLine::~ProgressLine() {
  if (on_screen_) std::fputs(kEraseLine, stream_);
}

void ProgressLine::show(const Progress& progress) {
  if (progress.seconds < next_seconds_) return;
  std::string line = describe(progress);
  if (terminal_width_) {
    // A line that wrapped could not be erased.
    line = kEraseLine + line.substr(0, *terminal_width_ - 1);
    on_screen_ = true;
  } else {
    line += '\n';
    next_seconds_ = progress.seconds + kLogIntervalSeconds;
  }
  std::fputs(line.c_str(), stream_);
}

std::optional<std::size_t> terminal_width(std::FILE* stream) {
  constexpr std::size_t kUsualWidth = 80;
  const char* kind = std::getenv("TERM");
  if (kind != nullptr && std::string_view(kind) == "dumb") return std::nullopt;
  winsize size{};
  if (ioctl(fileno(stream), TIOCGWINSZ, &size) != 0) return std::nullopt;
  return size.ws_col > 0 ? size.ws_col : kUsualWidth;
}

}  // namespace infimum
