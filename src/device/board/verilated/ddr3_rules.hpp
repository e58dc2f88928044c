#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace infimum::device {

/// As RAS#, CAS# and WE#.
enum class Ddr3Command { mode_set, refresh, precharge, activate, write, read, calibrate, nop };

/// Holds commands to the order and the delays of JESD79-3, for a 4-gigabit x16 chip of speed bin
/// 1600. Time is in memory clocks. It throws std::logic_error at the first broken rule.
class Ddr3Rules {
 public:
  static constexpr unsigned kAllBanks = 1U << 10U;

  explicit Ddr3Rules(double megahertz) : megahertz_(megahertz) {}

  void take_levels(std::int64_t now, bool reset_n, bool cke) {
    now_ = now;
    if (reset_n && !released_) {
      require(now >= clocks(200'000), "RESET# rose within 200 us");
      released_ = now;
    }
    if (cke && !woken_) {
      require(released_ && now - *released_ >= clocks(500'000), "CKE rose within 500 us of RESET#");
      woken_ = now;
      hold(any_, clocks(270, 5));
    }
    require(cke == woken_.has_value(), "CKE fell");
    require(!refreshed_ || now - *refreshed_ <= 9 * clocks(7800), "a refresh is overdue");
  }

  void take(Ddr3Command command, unsigned bank, unsigned address) {
    if (command == Ddr3Command::nop || !woken_) return;
    require(now_ >= any_, "a command came within tXPR, tMOD, tZQ or tRFC");
    require(command == Ddr3Command::mode_set || modes_set_ == 4, "a mode register is not set");
    switch (command) {
      case Ddr3Command::mode_set:
        return set_mode(bank, address);
      case Ddr3Command::refresh:
        require_idle();
        refreshed_ = now_;
        return hold(any_, clocks(260));
      case Ddr3Command::calibrate:
        require_idle();
        if ((address & kAllBanks) != 0) refreshed_ = now_;
        return hold(any_, (address & kAllBanks) != 0 ? clocks(640, 512) : clocks(80, 64));
      case Ddr3Command::activate:
        return activate(banks_.at(bank), address);
      case Ddr3Command::precharge:
        for (unsigned b = 0; b < banks_.size(); ++b) {
          if (b == bank || (address & kAllBanks) != 0) precharge(banks_[b]);
        }
        return;
      default:
        require((address & (kAllBanks | 7U)) == 0, "the model has no such column address");
        return access(banks_.at(bank), command == Ddr3Command::write);
    }
  }

  [[nodiscard]] unsigned open_row(unsigned bank) const { return banks_.at(bank).row.value_or(0); }
  [[nodiscard]] int read_latency() const { return read_latency_; }
  [[nodiscard]] int write_latency() const { return write_latency_; }

  static void require(bool holds, const char* fault) {
    if (!holds) throw std::logic_error(std::string("DDR3: ") + fault);
  }

 private:
  /// With the earliest time of each command.
  struct Bank {
    std::optional<unsigned> row;
    std::int64_t activate = 0;
    std::int64_t access = 0;
    std::int64_t precharge = 0;
  };
  static constexpr int kBurstClocks = 4;

  [[nodiscard]] std::int64_t clocks(double nanoseconds, std::int64_t least = 0) const {
    return std::max<std::int64_t>(least, std::llround(std::ceil(nanoseconds * megahertz_ / 1e3)));
  }
  void hold(std::int64_t& earliest, std::int64_t delay) const {
    earliest = std::max(earliest, now_ + delay);
  }

  void require_idle() const {
    for (const Bank& bank : banks_)
      require(!bank.row && now_ >= bank.activate, "a bank is not idle");
  }

  void set_mode(unsigned number, unsigned value) {
    constexpr std::array kOrder{2U, 3U, 1U, 0U};
    require(modes_set_ < 4 && number == kOrder.at(modes_set_++),
            "the mode registers are out of order");
    if (number == 2) write_latency_ = static_cast<int>(value >> 3U & 7U) + 5;
    if (number == 1)
      require((value & 0x1099U) == 0, "MR1 turns the DLL or the outputs off, or adds latency");
    if (number == 0) {
      require((value & 0x18fU) == 0x100, "MR0 must ask for bursts of 8 and reset the DLL");
      read_latency_ = static_cast<int>(value >> 4U & 7U) + 4;
      hold(read_, 512);
    }
    hold(any_, clocks(15, 12));
  }

  void activate(Bank& bank, unsigned row) {
    require(refreshed_.has_value(), "a row was opened before ZQ calibration");
    require(!bank.row && now_ >= bank.activate && now_ >= activate_, "tRP or tRRD is broken");
    bank.row = row;
    hold(bank.access, clocks(13.75));
    hold(bank.precharge, clocks(35));
    hold(activate_, clocks(10, 4));  // Four of these outlast tFAW.
  }

  void precharge(Bank& bank) {
    if (!bank.row) return;
    require(now_ >= bank.precharge, "tRAS, tRTP or tWR is broken");
    bank.row.reset();
    hold(bank.activate, clocks(13.75));
  }

  void access(Bank& bank, bool writes) {
    require(bank.row && now_ >= bank.access, "the row is not open, or tRCD is broken");
    require(now_ >= (writes ? write_ : read_),
            "tCCD, tWTR, tDLLK or the bus's turnaround is broken");
    const std::int64_t written = write_latency_ + kBurstClocks;
    hold(bank.precharge, writes ? written + clocks(15) : clocks(7.5, 4));
    hold(read_, writes ? written + clocks(7.5, 4) : kBurstClocks);
    hold(write_, writes ? kBurstClocks : read_latency_ + kBurstClocks + 2 - write_latency_);
  }

  double megahertz_;
  std::int64_t now_ = 0;
  std::optional<std::int64_t> released_;
  std::optional<std::int64_t> woken_;
  std::optional<std::int64_t> refreshed_;
  std::size_t modes_set_ = 0;
  int read_latency_ = 0;
  int write_latency_ = 0;
  std::array<Bank, 8> banks_;
  std::int64_t any_ = 0;
  std::int64_t activate_ = 0;
  std::int64_t read_ = 0;
  std::int64_t write_ = 0;
};

}  // namespace infimum::device
