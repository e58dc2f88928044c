// The simulated board at its Ethernet port, and the self-test against memories that are broken.
#include <gtest/gtest.h>

#include <future>

#include "base/random.hpp"
#include "device/board/board_server.hpp"
#include "device/board/ethernet_host.hpp"
#include "device/board/verilated/ddr3_rules.hpp"
#include "device/fpga/datagram.hpp"
#include "infimum/lp_builder.hpp"
#include "infimum/lp_solve.hpp"

namespace infimum::device {
namespace {

using Defect = BoardSimulator::Defect;

class ServedBoard {
 public:
  explicit ServedBoard(Defect defect) {
    board_->suffer(defect);
    std::promise<void> ready;
    server_ = std::async(std::launch::async, [&] {
      serve_board(socket_, *board_, 0, stop_, [&] { ready.set_value(); });
    });
    ready.get_future().wait_for(std::chrono::minutes(1));
  }
  ServedBoard(const ServedBoard&) = delete;
  ServedBoard& operator=(const ServedBoard&) = delete;
  ~ServedBoard() { stop_.request_stop(); }

  [[nodiscard]] std::string name() const {
    return "udp://127.0.0.1:" + std::to_string(socket_.port());
  }

  /// The names of the parts that fail.
  [[nodiscard]] std::vector<std::string> faults() const {
    std::vector<std::string> names;
    for (const auto& part : test_device({name()}).parts) {
      if (!part.passed) names.push_back(part.name);
    }
    return names;
  }

 private:
  StopToken stop_;
  Socket socket_ = Socket::bind_udp("127.0.0.1", 0);
  std::unique_ptr<BoardSimulator> board_ = make_board_simulator("ecpix5", stop_);
  std::future<void> server_;
};

/// Stands in the cable. It may change the frames to the board, and lose those from it.
class Tap final : public BoardSimulator {
 public:
  explicit Tap(BoardSimulator& board) : board_(board) {}

  [[nodiscard]] BoardAddress address() const override { return board_.address(); }
  void send(std::string frame) override {
    if (change && !is_deaf) change(frame);
    board_.send(std::move(frame));
  }
  [[nodiscard]] std::size_t queued_frames() const override { return board_.queued_frames(); }
  bool run(std::int64_t cycles) override { return board_.run(cycles); }
  std::vector<std::string> take_frames() override {
    std::vector<std::string> frames = board_.take_frames();
    if (is_deaf) frames.clear();
    return frames;
  }
  void suffer(Defect defect) override { board_.suffer(defect); }

  std::function<void(std::string&)> change;
  bool is_deaf = false;

 private:
  BoardSimulator& board_;
};

TEST(Board, AnswersArpAndPing) {
  const StopToken stop;
  const auto board = make_board_simulator("ecpix5", stop);
  EthernetHost host(*board);
  const auto answers = [&] {
    std::vector<EthernetHost::Packet> packets;
    for (int round = 0; round < 3; ++round) {
      board->run(2000);
      std::ranges::move(host.receive(), std::back_inserter(packets));
    }
    return packets;
  };
  host.ask_address();
  EXPECT_TRUE(answers().empty());
  ASSERT_TRUE(host.knows_board());
  // The sizes of Linux's and Windows's ping, odd ones, and the largest.
  for (const std::size_t size : {56, 32, 57, 19, 1472}) {
    std::string echo("\x08\0\0\0\x12\x34\0\x01", 8);
    for (std::size_t k = 0; k < size; ++k) echo += static_cast<char>(3 * k);
    const unsigned sum = internet_checksum(echo);
    echo.replace(2, 2, {static_cast<char>(sum >> 8U), static_cast<char>(sum)});
    host.send({EthernetHost::kIcmp, 0, echo});
    const auto replies = answers();
    ASSERT_EQ(replies.size(), 1) << size;
    EXPECT_EQ(replies[0].payload[0], 0);
    EXPECT_EQ(replies[0].payload.substr(4), echo.substr(4));
    EXPECT_EQ(internet_checksum(replies[0].payload), 0);
  }
}

/// What else a network carries: frames of any type and size, packets for other ports and
/// protocols, pings with a trailer, and frames that are damaged or cut short.
TEST(Board, OutlivesOtherTraffic) {
  const StopToken stop;
  const auto board = make_board_simulator("ecpix5", stop);
  Tap tap(*board);
  EthernetHost host(tap);
  const auto settle = [&] {
    std::vector<EthernetHost::Packet> packets;
    for (int round = 0; round < 100 && (board->run(2000) || round < 3); ++round)
      std::ranges::move(host.receive(), std::back_inserter(packets));
    return packets;
  };
  host.ask_address();
  settle();
  host.send({EthernetHost::kUdp, 9, encode_datagram({})});
  ASSERT_EQ(settle().size(), 1);
  Random random(1);
  const auto noise = [&](int most) {
    std::string bytes(random.below(most), 0);
    for (char& byte : bytes) byte = static_cast<char>(random.below(256));
    return bytes;
  };
  for (int round = 0; round < 60; ++round) {
    for (int k = 0; k < 6; ++k) {
      tap.change = [&](std::string& frame) {
        const int kind = random.below(6);
        if (kind == 0) frame.replace(20, 2, random.below(2) == 0 ? "\x86\xdd" : "\x08\x06");
        if (kind == 1) {
          const int bit = random.below(8);
          char& byte = frame[8 + random.below(42)];
          byte = static_cast<char>(byte ^ (1 << bit));
        }
        if (kind == 2) frame.resize(1 + random.below(static_cast<int>(frame.size())));
        if (kind != 3 && kind != 4) return;
        frame.insert(frame.size() - 4, noise(kind == 3 ? 9000 : 1400));
        frame.resize(frame.size() - 4);
        append_word(frame, checksum_of(frame.substr(8)));
      };
      const int protocol = std::array{EthernetHost::kIcmp, EthernetHost::kUdp, 6}[random.below(3)];
      host.send({protocol, 9, std::string("\x08\0", 2) + noise(k % 2 == 0 ? 100 : 1400)});
    }
    tap.is_deaf = true;
    settle();
    tap.is_deaf = false;
    // A PHY may swallow some of the preamble.
    tap.change = [round](std::string& frame) { frame.erase(0, round % 3); };
    bool has_answered = false;
    for (int attempt = 0; attempt < 3 && !has_answered; ++attempt) {
      host.send({EthernetHost::kUdp, 9, encode_datagram({})});
      has_answered = !settle().empty();
    }
    ASSERT_TRUE(has_answered) << round;
  }
}

TEST(Board, TheSelfTestFindsAStuckAddressLine) {
  EXPECT_EQ(ServedBoard(Defect::stuck_row_line).faults(), std::vector<std::string>{"memory"});
}

TEST(Board, ADeadByteLaneFailsCalibration) {
  const ServedBoard board(Defect::dead_byte_lane);
  EXPECT_EQ(board.faults(), (std::vector<std::string>{"training", "memory"}));
  LpBuilder model;
  model.add_column(-1, 0, 1);
  LpOptions options;
  options.device = board.name();
  options.presolve = false;
  EXPECT_THROW(static_cast<void>(solve(model.program(), options)), DeviceError);
}

TEST(Board, TheMemoryModelObjectsToEachBrokenRule) {
  using enum Ddr3Command;
  using Script = std::vector<std::pair<int, Ddr3Command>>;
  // At 400 MHz. Each command comes this many clocks after the one before.
  const auto play = [](const Script& script) {
    Ddr3Rules rules(400);
    std::int64_t now = 80'000;
    rules.take_levels(now, true, false);
    rules.take_levels(now += 200'000, true, true);
    const auto issue = [&](int delay, Ddr3Command command, unsigned bank, unsigned address) {
      rules.take_levels(now += delay, true, true);
      rules.take(command, bank, address);
    };
    for (const unsigned mode : {2, 3, 1, 0}) issue(200, mode_set, mode, mode == 0 ? 0x120 : 0);
    issue(200, calibrate, 0, Ddr3Rules::kAllBanks);
    issue(512, activate, 0, 0);
    for (const auto& [delay, command] : script) issue(delay, command, 0, 0);
  };
  const Script tight{{6, write},      {4, write},   {13, read},      {7, write},
                     {15, precharge}, {6, refresh}, {104, activate}, {14, precharge}};
  EXPECT_NO_THROW(play(tight));
  for (std::size_t k = 0; k < tight.size(); ++k) {
    Script early = tight;
    --early[k].first;
    EXPECT_THROW(play(early), std::logic_error) << k;
  }
  EXPECT_THROW(play({{30'000, read}}), std::logic_error);
}

}  // namespace
}  // namespace infimum::device
