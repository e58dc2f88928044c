#pragma once

#include <array>
#include <condition_variable>
#include <exception>
#include <mutex>

#include "formats/io/input_file.hpp"
#include "formats/io/scanned_text.hpp"

namespace infimum::formats {

/// The pieces of a file, scanned. Any number of helpers read, unpack and scan ahead of the parser,
/// which does the same whenever it would have to wait. The result does not depend on them.
class ReadAhead {
 public:
  explicit ReadAhead(InputFile& input) : input_(input) {}

  /// For the parser. Valid until the next call, and empty at the end. Throws what reading threw.
  const ScannedText& next();
  /// For the helpers. Returns after close(), or at the end of the file.
  void help();
  /// Afterwards no helper touches the file. Returns what one has met ahead of the parser, if any.
  std::exception_ptr close();

 private:
  static constexpr std::size_t kSlots = 16;

  struct Slot {
    ScannedText piece;
    bool is_ready = false;
  };

  /// False if there is nothing to do just now.
  bool prepare_one(std::unique_lock<std::mutex>& lock);

  InputFile& input_;
  std::mutex mutex_;
  std::condition_variable for_parser_;
  std::condition_variable for_helpers_;
  std::array<Slot, kSlots> slots_;
  // In pieces from the start.
  std::size_t taken_ = 0;
  std::size_t begun_ = 0;
  bool is_reading_ = false;
  bool has_ended_ = false;
  std::exception_ptr failure_;  ///< It takes the place of the end.
};

}  // namespace infimum::formats
