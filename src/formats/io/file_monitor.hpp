#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "formats/io/limits.hpp"
#include "infimum/lp_files.hpp"

namespace infimum::formats {

/// The caller's side of reading or writing one file: its warnings, capped, and its stop token.
class FileMonitor {
 public:
  FileMonitor(std::string file, FileOptions options)
      : file_(std::move(file)), options_(std::move(options)) {}

  /// A line of 0 stands for the whole file.
  void warn(std::int64_t line, const std::string& text) {
    if (!options_.on_warning || warnings_ > kMaxWarnings) return;
    const bool last = ++warnings_ > kMaxWarnings;
    options_.on_warning(InputError(file_, line, last ? "more warnings are left out" : text).what());
  }

  void poll() const {
    if (options_.stop != nullptr && options_.stop->stop_requested()) throw Interrupted();
  }

 private:
  std::string file_;
  FileOptions options_;
  int warnings_ = 0;
};

}  // namespace infimum::formats
