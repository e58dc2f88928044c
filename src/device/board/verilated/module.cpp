// Drives the pins of the Verilated board_system, where the bitstream has its PHYs.
#include <Vboard.h>
#include <board_facts.h>

#include <utility>

#include "device/board/verilated/ddr3_model.hpp"

namespace infimum::device {
namespace {

constexpr int kEthernetMegahertz = 125;
constexpr int kGapBytes = 12;
constexpr int kResetCycles = 32;
/// Ethernet's clock is only simulated for this many cycles after a frame, as its logic then rests.
constexpr int kEthernetTail = 160;

class VerilatedBoard final : public BoardSimulator {
 public:
  VerilatedBoard() : board_(with_noise(context_)) {
    board_.rx_valid_i = board_.dfi0_rddata_valid_i = board_.dfi1_rddata_valid_i = 0;
    board_.sys_rst_i = board_.eth_rx_rst_i = board_.eth_tx_rst_i = 1;
    for (int cycle = 0; cycle < kResetCycles; ++cycle) {
      clock_ethernet();
      clock_system();
    }
    board_.sys_rst_i = board_.eth_rx_rst_i = board_.eth_tx_rst_i = 0;
  }

  [[nodiscard]] BoardAddress address() const override { return {kMac, kAddress, kPort}; }
  void send(std::string frame) override { input_.push_back(std::move(frame)); }
  [[nodiscard]] std::size_t queued_frames() const override { return input_.size(); }
  std::vector<std::string> take_frames() override { return std::exchange(output_, {}); }
  void suffer(Defect defect) override { memory_.defect = defect; }

  bool run(std::int64_t cycles) override {
    Verilated::threadContextp(&context_);
    for (std::int64_t cycle = 0; cycle < cycles; ++cycle) {
      if (!input_.empty() || !sent_.empty() || board_.has_traffic_o != 0) awake_ = kEthernetTail;
      if (awake_ == 0 && board_.has_started_o != 0 && board_.is_busy_o == 0) return false;
      if (awake_ > 0) {
        --awake_;
        for (lead_ += kEthernetMegahertz; lead_ > 0; lead_ -= kMegahertz) {
          drive_ethernet();
          clock_ethernet();
        }
      }
      drive_memory();
      clock_system();
    }
    return true;
  }

 private:
  /// Our registers start as noise, so that nothing can lean on a value that the reset does not
  /// give.
  static VerilatedContext* with_noise(VerilatedContext& context) {
    context.threads(1);
    context.randReset(2);
    context.randSeed(1);
    return &context;
  }

  void clock_system() {
    if (std::exchange(board_.sys_clk_i, 0) != 0) board_.eval();
    board_.sys_clk_i = 1;
    board_.eth_rx_clk_i = board_.eth_tx_clk_i = 0;
    board_.eval();
  }

  /// As on the board, the received clock also sends.
  void clock_ethernet() {
    if (std::exchange(board_.eth_rx_clk_i, 0) != 0) {
      board_.eth_tx_clk_i = 0;
      board_.eval();
    }
    board_.eth_rx_clk_i = board_.eth_tx_clk_i = 1;
    board_.sys_clk_i = 0;
    board_.eval();
  }

  /// A frame comes at the wire's speed, ready or not. A gap ends the frame that is being sent.
  void drive_ethernet() {
    board_.rx_valid_i = gap_ == 0 && !input_.empty();
    board_.rx_last_i = board_.rx_valid_i != 0 && received_ + 1 == input_.front().size();
    gap_ = std::max(gap_ - 1, 0);
    if (board_.rx_valid_i != 0)
      board_.rx_data_i = static_cast<std::uint8_t>(input_.front()[received_++]);
    if (board_.rx_last_i != 0) {
      input_.pop_front();
      received_ = 0;
      gap_ = kGapBytes;
    }
    if (board_.tx_valid_o != 0) {
      sent_ += static_cast<char>(board_.tx_data_o);
    } else if (!sent_.empty()) {
      output_.push_back(std::exchange(sent_, {}));
    }
  }

  static Ddr3Command command_of(unsigned ras_n, unsigned cas_n, unsigned we_n) {
    return static_cast<Ddr3Command>(ras_n << 2U | cas_n << 1U | we_n);
  }

  /// The chip is always selected, as boards tie CS# low.
  void drive_memory() {
    Vboard& b = board_;
    const std::optional<Ddr3Model::Burst> burst = memory_.read_data();
    b.dfi0_rddata_valid_i = b.dfi1_rddata_valid_i = burst.has_value();
    b.dfi0_rddata_i = burst ? (*burst)[0] : 0;
    b.dfi1_rddata_i = burst ? (*burst)[1] : 0;
    b.saw_bursts_i = memory_.saw_bursts();
    const Ddr3Model::Phase first{b.dfi0_reset_n_o != 0,
                                 b.dfi0_cke_o != 0,
                                 command_of(b.dfi0_ras_n_o, b.dfi0_cas_n_o, b.dfi0_we_n_o),
                                 b.dfi0_bank_o,
                                 b.dfi0_address_o,
                                 b.dfi0_wrdata_en_o != 0,
                                 b.dfi0_rddata_en_o != 0};
    const Ddr3Model::Phase second{b.dfi1_reset_n_o != 0,
                                  b.dfi1_cke_o != 0,
                                  command_of(b.dfi1_ras_n_o, b.dfi1_cas_n_o, b.dfi1_we_n_o),
                                  b.dfi1_bank_o,
                                  b.dfi1_address_o,
                                  b.dfi1_wrdata_en_o != 0,
                                  b.dfi1_rddata_en_o != 0};
    memory_.take(
        {first, second}, {b.dfi0_wrdata_o, b.dfi1_wrdata_o},
        (b.dfi0_wrdata_mask_o | b.dfi1_wrdata_mask_o) != 0,
        {b.selects_o, b.rewinds_o != 0, b.delays_o != 0, b.slips_o != 0, b.forgets_bursts_o != 0});
  }

  VerilatedContext context_;
  Vboard board_;
  Ddr3Model memory_{{kMegahertz, kReadLatency, kWriteLatency, kReadPhase, kWritePhase}};
  std::deque<std::string> input_;
  std::size_t received_ = 0;
  int gap_ = 0;
  std::string sent_;
  std::vector<std::string> output_;
  int awake_ = 0;
  std::int64_t lead_ = 0;  ///< Of the system's clock over Ethernet's.
};

}  // namespace
}  // namespace infimum::device

infimum::device::BoardSimulator* infimum_make_board() {
  return new infimum::device::VerilatedBoard;
}
