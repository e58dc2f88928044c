#pragma once

#include <deque>

#include "base/stopwatch.hpp"
#include "device/fpga/link.hpp"
#include "device/fpga/socket.hpp"

namespace infimum::device {

/// The host's end of selective repeat; rtl/board/udp_gateway.sv is the board's. Frames are packed
/// into numbered requests, of which kWindow may be in flight. The board runs each once, and in
/// order, however often it comes.
class UdpLink final : public Link {
 public:
  UdpLink(std::string name, Socket socket);
  ~UdpLink() override;

  void send(std::string_view frame, std::size_t reply_bytes) override;
  std::string receive() override;
  [[nodiscard]] std::size_t most_entries() const override { return 352; }
  [[nodiscard]] const BoardStatus* board() const override { return is_open_ ? &*status_ : nullptr; }
  BoardUsage take_usage() override;

 private:
  struct Request {
    std::string frames;
    std::size_t reply_bytes = 0;
    int transmissions = 0;
    std::optional<std::string> answer;
  };

  void transmit_due();
  void transmit(std::size_t position);
  void take(const Datagram& datagram);
  void take_status(const BoardStatus& status, Word cycles);
  void take_answer(const Datagram& answer);
  void note_progress(bool is_timed);
  [[nodiscard]] bool may_open() const;
  [[noreturn]] void give_up() const;

  std::string name_;
  Socket socket_;
  int process_;
  Word session_;
  bool is_open_ = false;
  std::optional<BoardStatus> status_;
  Stopwatch owner_silence_;  ///< Of another host that has the board.

  std::deque<Request> requests_;  ///< From the oldest without an answer.
  Word first_number_ = 0;

  Stopwatch since_progress_;
  std::optional<Stopwatch> since_transmission_;  ///< Empty if the next one is due at once.
  double mean_seconds_;                          ///< Between answers, smoothed as in RFC 6298.
  double deviation_seconds_ = 0;
  double timeout_seconds_;

  Word cycles_ = 0;
  BoardUsage usage_;
};

}  // namespace infimum::device
