// Drives the pins of the Verilated chip. Its outputs never depend on this cycle's inputs, so each
// cycle reads them, sets the inputs, and then lets the clock rise.
#include <Vchip.h>

#include <deque>
#include <random>
#include <utility>

#include "device/fpga/simulator.hpp"
#include "device/fpga/verilated/bank_model.hpp"

namespace infimum::device {
namespace {

constexpr int kEndOfInput = -1;
constexpr int kResetCycles = 16;

class VerilatedChip final : public Simulator {
 public:
  VerilatedChip() : chip_(single_threaded(context_)) {
    chip_.rst_i = 1;
    for (int cycle = 0; cycle < kResetCycles; ++cycle) clock();
    chip_.rst_i = 0;
  }

  void send(std::string_view bytes) override {
    for (const char byte : bytes) input_.push_back(static_cast<unsigned char>(byte));
  }
  void end_input() override { input_.push_back(kEndOfInput); }
  [[nodiscard]] bool has_input() const override { return !input_.empty(); }
  std::string take_output() override { return std::exchange(output_, {}); }

  bool run(std::int64_t cycles) override {
    Verilated::threadContextp(&context_);
    for (const std::int64_t end = now_ + cycles; now_ < end; ++now_) {
      if (input_.empty() && chip_.is_idle_o != 0) return false;
      drive_link();
      for (std::size_t bank = 0; bank < banks_.size(); ++bank) drive_bank(bank);
      clock();
    }
    return true;
  }

  void stall(double share, std::uint32_t seed) override {
    stall_below_ = static_cast<std::uint32_t>(share * std::minstd_rand::max());
    random_.seed(seed);
  }
  std::uint32_t peek(int bank, std::size_t offset) override {
    std::uint32_t entry = 0;
    std::memcpy(&entry, banks_.at(bank).at(offset * sizeof entry), sizeof entry);
    return entry;
  }

 private:
  /// Registers start as noise, so that nothing can lean on a value that the reset does not give.
  static VerilatedContext* single_threaded(VerilatedContext& context) {
    context.threads(1);
    context.randReset(2);
    context.randSeed(1);
    return &context;
  }

  void clock() {
    chip_.clk_i = 0;
    chip_.eval();
    chip_.clk_i = 1;
    chip_.eval();
  }

  bool goes() { return stall_below_ == 0 || random_() >= stall_below_; }

  void drive_link() {
    chip_.rx_valid_i = !input_.empty() && goes();
    if (chip_.rx_valid_i != 0) {
      chip_.rx_end_i = input_.front() == kEndOfInput;
      chip_.rx_data_i = static_cast<std::uint8_t>(input_.front());
      if (chip_.rx_ready_o != 0) input_.pop_front();
    }
    chip_.tx_ready_i = goes();
    if (chip_.tx_valid_o != 0 && chip_.tx_ready_i != 0)
      output_ += static_cast<char>(chip_.tx_data_o);
  }

  void drive_bank(std::size_t b) {
    BankModel& bank = banks_[b];
    chip_.r_resp_i[b] = chip_.b_resp_i[b] = 0;
    // Reading and writing take turns at the bank's one word a cycle.
    const bool can_write = bank.awaits_word() && chip_.w_valid_o[b] != 0 && goes();
    const bool can_read = bank.has_read_word(now_) && goes();
    chip_.w_ready_i[b] = can_write && (!can_read || now_ % 2 == 0);
    chip_.r_valid_i[b] = can_read && chip_.w_ready_i[b] == 0;
    if (chip_.w_ready_i[b] != 0) bank.write_word(&chip_.w_data_o[b], chip_.w_last_o[b] != 0, now_);
    if (chip_.r_valid_i[b] != 0) {
      bank.show_read_word(&chip_.r_data_i[b]);
      if (chip_.r_ready_o[b] == 0)
        throw std::logic_error("the chip asked for more than it can take");
      bank.take_read_word();
    }

    chip_.ar_ready_i[b] = bank.takes_read() && goes();
    if (chip_.ar_valid_o[b] != 0 && chip_.ar_ready_i[b] != 0) {
      bank.ask_read(chip_.ar_addr_o[b], chip_.ar_len_o[b], now_);
    }
    chip_.aw_ready_i[b] = bank.takes_write() && goes();
    if (chip_.aw_valid_o[b] != 0 && chip_.aw_ready_i[b] != 0) {
      bank.ask_write(chip_.aw_addr_o[b], chip_.aw_len_o[b]);
    }
    chip_.b_valid_i[b] = bank.has_answer(now_) && goes();
    if (chip_.b_valid_i[b] != 0) bank.take_answer();
  }

  VerilatedContext context_;
  Vchip chip_;
  std::vector<BankModel> banks_{std::size(chip_.r_data_i), BankModel(sizeof chip_.r_data_i[0])};
  std::deque<int> input_;
  std::string output_;
  std::int64_t now_ = 0;
  std::minstd_rand random_;
  std::uint32_t stall_below_ = 0;
};

}  // namespace
}  // namespace infimum::device

infimum::device::Simulator* infimum_make_simulator() {
  return new infimum::device::VerilatedChip;
}
