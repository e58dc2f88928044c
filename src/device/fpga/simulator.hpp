#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace infimum::device {

/// The chip's RTL with its memory banks, clock cycle by clock cycle.
class Simulator {
 public:
  virtual ~Simulator() = default;

  /// Queues bytes for the chip.
  virtual void send(std::string_view bytes) = 0;
  /// Queues the sign that the sender has hung up or gone silent.
  virtual void end_input() = 0;
  [[nodiscard]] virtual bool has_input() const = 0;
  /// Runs for this many cycles. False if the chip came to rest first.
  virtual bool run(std::int64_t cycles) = 0;
  /// What the chip has sent since the last call.
  [[nodiscard]] virtual std::string take_output() = 0;

  /// For tests: holds up every stream at random, in this share of the cycles.
  virtual void stall(double share, std::uint32_t seed) = 0;
  /// For tests: the entry at this offset in a bank.
  [[nodiscard]] virtual std::uint32_t peek(int bank, std::size_t offset) = 0;
};

/// Throws InputError unless make_simulator knows the name.
void require_chip_name(std::string_view spec);
/// `spec` is "sim" or "sim:NAME", for a configuration of cmake/chips.cmake. Throws InputError.
[[nodiscard]] std::unique_ptr<Simulator> make_simulator(std::string_view spec);

}  // namespace infimum::device

/// The entry of each configuration's module. The caller owns the result.
extern "C" [[gnu::visibility("default")]] infimum::device::Simulator* infimum_make_simulator();
