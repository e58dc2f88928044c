#pragma once

#include "base/monitor.hpp"
#include "device/fpga/link.hpp"
#include "device/fpga/number_format.hpp"
#include "infimum/device.hpp"

namespace infimum::device {

/// What a chip says of itself.
struct ChipShape {
  NumberFormat format;
  std::size_t lanes = 0;
  std::size_t actors = 0;
  std::size_t banks = 0;
  std::size_t tile_words = 0;  ///< In each actor.
  std::size_t bank_words = 0;
  std::size_t slots = 0;  ///< Rows of an actor.
  std::size_t words = 0;  ///< Of a row.

  [[nodiscard]] std::size_t most_columns() const { return words * lanes; }
};

struct RunState {
  Outcome outcome = Outcome::idle;
  std::int64_t steps = 0;
  std::int64_t cycles = 0;
};

/// The host's end of the protocol. Every call may throw DeviceError, or Halt once the monitor has
/// expired and the chip does not answer promptly.
class Accelerator {
 public:
  Accelerator(std::unique_ptr<Link> link, std::string name, Monitor& monitor);

  [[nodiscard]] const ChipShape& shape() const { return shape_; }
  [[nodiscard]] DeviceUsage& usage() { return usage_; }

  void load(Target target, std::size_t unit, std::span<const Word> entries, std::size_t offset = 0);
  void configure(const Settings& settings);
  [[nodiscard]] Words read(Target target, std::size_t unit, std::size_t count,
                           std::size_t offset = 0);
  /// Runs a task to its end, or aborts it when the monitor expires. Counts its steps.
  RunState run(Task task);

 private:
  Words ask(Command command, std::span<const Word> payload, std::size_t reply_words);
  void receive_until(std::size_t size);
  void book_wait(const Stopwatch& clock);
  void halt_after_grace();
  [[noreturn]] void fail(std::string_view cause) const;

  std::unique_ptr<Link> link_;
  Monitor& monitor_;
  DeviceUsage usage_;
  ChipShape shape_;
  double unbooked_seconds_ = 0;  ///< The opening, which the first solve pays for.
  std::string received_;
  std::optional<Stopwatch> since_expiry_;
};

}  // namespace infimum::device
