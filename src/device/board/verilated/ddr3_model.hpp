#pragma once

#include <bit>
#include <deque>
#include <random>
#include <unordered_map>

#include "device/board/board_simulator.hpp"
#include "device/board/verilated/ddr3_rules.hpp"

namespace infimum::device {

/// LiteDRAM's ECP5 PHY with a DDR3 chip behind it, as the controller sees them through DFI. A byte
/// lane returns its data only at the right bit slip and within a window of read delays, and at the
/// window's edges it fails now and then. The windows are made up, and differ between the lanes.
class Ddr3Model {
 public:
  using Burst = std::array<std::uint64_t, 2>;

  struct Phase {
    bool reset_n;
    bool cke;
    Ddr3Command command;
    unsigned bank;
    unsigned address;
    bool enables_write;
    bool enables_read;
  };
  struct Levelling {
    unsigned selects;
    bool rewinds;
    bool delays;
    bool slips;
    bool forgets_bursts;
  };
  /// In cycles of the system's clock, of which each has two phases.
  struct Timing {
    double megahertz;
    int read_latency;
    int write_latency;
    int read_phase;
    int write_phase;
  };

  explicit Ddr3Model(const Timing& timing) : timing_(timing), rules_(2 * timing.megahertz) {}

  BoardSimulator::Defect defect = BoardSimulator::Defect::none;

  /// What the PHY hands over in this cycle, if anything.
  [[nodiscard]] std::optional<Burst> read_data() {
    if (reads_.empty() || reads_.front().due != now_) return std::nullopt;
    const Burst burst = through_lanes(*reads_.front().place);
    reads_.pop_front();
    return burst;
  }
  [[nodiscard]] unsigned saw_bursts() const { return saw_bursts_; }

  /// Ends the cycle, with what the controller has put out in it.
  void take(const std::array<Phase, 2>& phases, const Burst& data, bool is_masked,
            const Levelling& levelling) {
    for (int k = 0; k < 2; ++k) take(phases[k], k);
    if (!writes_.empty() && writes_.front().due == now_) {
      Ddr3Rules::require(!is_masked, "a write has no data");
      *writes_.front().place = data;
      writes_.pop_front();
    }
    Ddr3Rules::require(levelling.selects == 0 || (reads_.empty() && writes_.empty()),
                       "a strobe is paused during a burst");
    if (levelling.forgets_bursts) saw_bursts_ = 0;
    for (unsigned l = 0; l < 2; ++l) {
      if ((levelling.selects >> l & 1U) == 0) continue;
      Lane& lane = lanes_[l];
      lane.delay = levelling.rewinds ? 0 : (lane.delay + (levelling.delays ? 1 : 0)) % 8;
      lane.slip = levelling.rewinds ? 0 : (lane.slip + (levelling.slips ? 1 : 0)) % 4;
    }
    ++now_;
  }

 private:
  struct Transfer {
    std::int64_t due;
    Burst* place;
  };
  struct Lane {
    int right_slip;
    int right_delay;
    int slip = 0;
    int delay = 0;
  };
  static constexpr int kHalfWindow = 2;

  void take(const Phase& phase, int number) {
    rules_.take_levels(2 * now_ + number, phase.reset_n, phase.cke);
    if (!phase.cke) return;
    rules_.take(phase.command, phase.bank, phase.address);
    const bool writes = phase.command == Ddr3Command::write;
    const bool reads = phase.command == Ddr3Command::read;
    Ddr3Rules::require(writes == phase.enables_write && reads == phase.enables_read,
                       "a command and its enable disagree");
    if (!writes && !reads) return;
    // The PHY moves data in whole cycles, so the latency has to end on one.
    Ddr3Rules::require(
        number == (writes ? timing_.write_phase : timing_.read_phase) &&
            (number + (writes ? rules_.write_latency() : rules_.read_latency())) % 2 == 0,
        "a command is in the wrong phase for its latency");
    unsigned row = rules_.open_row(phase.bank);
    if (defect == BoardSimulator::Defect::stuck_row_line) row &= ~(1U << 5U);
    Burst* place = &rows_[row << 3U | phase.bank].at(phase.address / 8);
    if (writes) writes_.push_back({now_ + timing_.write_latency, place});
    if (reads) reads_.push_back({now_ + timing_.read_latency, place});
  }

  Burst through_lanes(Burst burst) {
    for (unsigned l = 0; l < 2; ++l) {
      const Lane& lane = lanes_[l];
      const std::uint64_t mask = std::uint64_t{0x00ff'00ff'00ff'00ff} << (8 * l);
      const int miss = std::abs(lane.delay - lane.right_delay);
      const bool is_dead = defect == BoardSimulator::Defect::dead_byte_lane && l == 1;
      if (miss <= kHalfWindow && !is_dead) saw_bursts_ |= 1U << l;
      const bool is_noise =
          is_dead || miss > kHalfWindow || (miss == kHalfWindow && random_() % 16 == 0);
      for (std::uint64_t& half : burst) {
        const std::uint64_t got =
            is_noise ? random_() : std::rotl(half, 16 * (lane.slip - lane.right_slip));
        half = (half & ~mask) | (got & mask);
      }
    }
    return burst;
  }

  Timing timing_;
  Ddr3Rules rules_;
  std::int64_t now_ = 0;
  std::unordered_map<unsigned, std::array<Burst, 128>> rows_;
  std::deque<Transfer> reads_;
  std::deque<Transfer> writes_;
  std::array<Lane, 2> lanes_{{{2, 3}, {1, 5}}};
  unsigned saw_bursts_ = 0;
  std::mt19937_64 random_;
};

}  // namespace infimum::device
