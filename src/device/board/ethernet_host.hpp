#pragma once

#include <optional>
#include <string_view>

#include "device/board/board_simulator.hpp"

namespace infimum::device {

/// The computer at the other end of a simulated board's cable: Ethernet II, ARP (RFC 826), IPv4
/// (RFC 791) and UDP (RFC 768). It throws std::logic_error at a frame that a network would drop.
class EthernetHost {
 public:
  static constexpr std::size_t kMostUdpBytes = 1472;
  static constexpr int kIcmp = 1;
  static constexpr int kUdp = 17;

  struct Packet {
    int protocol = 0;
    int port = 0;  ///< Of UDP: the host's.
    std::string payload;
  };

  explicit EthernetHost(BoardSimulator& board);

  /// Asks for the board's hardware address. Nothing else is sent before it is known.
  void ask_address();
  [[nodiscard]] bool knows_board() const { return board_mac_.has_value(); }
  void send(const Packet& packet);
  /// What the board has sent. Its questions for our address are answered.
  [[nodiscard]] std::vector<Packet> receive();

 private:
  void send_frame(std::uint64_t receiver, unsigned type, std::string_view payload);
  void send_arp(unsigned operation, std::uint64_t receiver);
  void take_arp(std::string_view message);
  [[nodiscard]] Packet take_ip(std::string_view packet) const;

  BoardSimulator& board_;
  BoardAddress address_;
  std::uint32_t own_ip_;
  std::optional<std::uint64_t> board_mac_;
};

/// The complement of the ones' complement sum, as in RFC 1071.
[[nodiscard]] unsigned internet_checksum(std::string_view bytes);

}  // namespace infimum::device
