#pragma once

#include <cstddef>
#include <cstdio>
#include <optional>

#include "infimum/control.hpp"

namespace infimum {

/// Shows how a long solve is going; a short one shows nothing. On a terminal it rewrites one line
/// and erases it at the end. In a log it adds a plain line now and then.
class ProgressLine {
 public:
  /// `terminal_width` is empty if `stream` is not a terminal.
  ProgressLine(std::FILE* stream, std::optional<std::size_t> terminal_width);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const Progress& progress);

 private:
  static constexpr double kSilentSeconds = 1;
  static constexpr double kLogIntervalSeconds = 5;

  std::FILE* stream_;
  std::optional<std::size_t> terminal_width_;
  double next_seconds_ = kSilentSeconds;
  bool on_screen_ = false;
};

/// The columns of the terminal behind `stream`; empty if there is none that can rewrite a line.
[[nodiscard]] std::optional<std::size_t> terminal_width(std::FILE* stream);

}  // namespace infimum
