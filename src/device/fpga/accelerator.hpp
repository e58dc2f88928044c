#pragma once

#include "device/fpga/exchange.hpp"
#include "device/fpga/turn.hpp"

namespace infimum::device {

/// Entries for one of the chip's arrays.
struct Load {
  Target target;
  std::size_t unit;
  Words entries;
  std::size_t offset = 0;
};

[[nodiscard]] Load load_of(const Settings& settings);

struct Reading {
  Target target;
  std::size_t unit;
  std::size_t count;
  std::size_t offset = 0;
};

/// A run, with what to load before it and to read after it. If all is small and the run short, a
/// board gets it in one datagram.
struct Run {
  Task task;
  std::vector<Load> loads;
  std::vector<Reading> readings;
  Word flags = 0;
};

struct RunState {
  Outcome outcome = Outcome::idle;
  std::int64_t steps = 0;
  std::int64_t cycles = 0;
  std::vector<Words> readings;
};

/// One solve's use of a chip. Every call may throw as those of Exchange do.
class Accelerator {
 public:
  Accelerator(const ChannelUse& channel, Monitor& monitor);

  [[nodiscard]] const ChipShape& shape() const { return channel_.shape; }
  /// Null unless the chip is on a board.
  [[nodiscard]] const BoardStatus* board() const { return channel_.link->board(); }
  [[nodiscard]] DeviceUsage& usage() { return usage_; }

  [[nodiscard]] Turn take_turn(bool fits_page = false) {
    return {channel_, monitor_, usage_, fits_page && shape().has_extensions};
  }
  void load(std::span<const Load> loads, bool to_spare_page = false);
  [[nodiscard]] Words read(const Reading& reading);
  /// Runs a task to its end, or aborts it when the monitor expires. Counts its steps.
  RunState run(const Run& run, Turn* turn = nullptr);

 private:
  void identify();
  void stop_stray_run();
  void post(Exchange& exchange, std::span<const Load> loads, Word flags);
  void post(Exchange& exchange, const Reading& reading, Words& entries, std::uint8_t excuse = 0);
  /// Sends what is posted, and asks how the run stands.
  void poll(Exchange& exchange, const Run& run, RunState& state);
  [[nodiscard]] std::size_t entries_per_frame() const;

  ChannelUse use_;
  Channel& channel_;
  Monitor& monitor_;
  DeviceUsage usage_;
};

}  // namespace infimum::device
