#include "device/board/ethernet_host.hpp"

#include <stdexcept>

#include "device/fpga/protocol.hpp"

namespace infimum::device {
namespace {

constexpr std::string_view kPreamble = "\x55\x55\x55\x55\x55\x55\x55\xd5";
constexpr std::uint64_t kOwnMac = 0x0249'0000'0001;
constexpr std::uint64_t kEveryMac = 0xffff'ffff'ffff;
constexpr unsigned kIpType = 0x0800;
constexpr unsigned kArpType = 0x0806;
constexpr unsigned kArpRequest = 1;
constexpr unsigned kArpReply = 2;
constexpr std::size_t kEthernetHeader = 14;
constexpr std::size_t kLeastFrame = 60;
constexpr std::size_t kMostFrame = 1514;
constexpr std::size_t kIpHeader = 20;
constexpr std::size_t kUdpHeader = 8;

/// Big-endian.
std::string field(std::uint64_t value, std::size_t bytes) {
  std::string text;
  while (bytes-- > 0) text += static_cast<char>(value >> (8 * bytes));
  return text;
}

std::uint64_t field_at(std::string_view text, std::size_t offset, std::size_t bytes) {
  std::uint64_t value = 0;
  for (const char byte : text.substr(offset, bytes))
    value = value << 8U | static_cast<unsigned char>(byte);
  return value;
}

void expect(bool holds, const char* rule) {
  if (!holds) throw std::logic_error(std::string("the simulated board sent a frame with ") + rule);
}

}  // namespace

unsigned internet_checksum(std::string_view bytes) {
  std::uint64_t sum = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k)
    sum += field_at(bytes, k, 1) << (k % 2 == 0 ? 8U : 0U);
  while (sum > 0xffff) sum = (sum & 0xffffU) + (sum >> 16U);
  return static_cast<unsigned>(sum ^ 0xffffU);
}

EthernetHost::EthernetHost(BoardSimulator& board)
    : board_(board), address_(board.address()), own_ip_(address_.ip ^ 1U) {}

void EthernetHost::ask_address() {
  send_arp(kArpRequest, kEveryMac);
}

void EthernetHost::send(const Packet& packet) {
  std::string body = packet.payload;
  if (packet.protocol == kUdp) {
    body = field(packet.port, 2) + field(address_.port, 2) + field(kUdpHeader + body.size(), 2) +
           field(0, 2) + body;
  }
  // No options, no fragments, and 64 hops to live.
  std::string header = field(0x4500, 2) + field(kIpHeader + body.size(), 2) + field(0x4000, 4) +
                       field(64, 1) + field(packet.protocol, 1) + field(0, 2) + field(own_ip_, 4) +
                       field(address_.ip, 4);
  header.replace(10, 2, field(internet_checksum(header), 2));
  send_frame(board_mac_.value(), kIpType, header + body);
}

void EthernetHost::send_arp(unsigned operation, std::uint64_t receiver) {
  send_frame(receiver, kArpType,
             field(1, 2) + field(kIpType, 2) + field(0x0604, 2) + field(operation, 2) +
                 field(kOwnMac, 6) + field(own_ip_, 4) +
                 field(operation == kArpReply ? receiver : 0, 6) + field(address_.ip, 4));
}

void EthernetHost::send_frame(std::uint64_t receiver, unsigned type, std::string_view payload) {
  std::string frame = field(receiver, 6) + field(kOwnMac, 6) + field(type, 2);
  frame += payload;
  frame.resize(std::max(frame.size(), kLeastFrame));
  append_word(frame, checksum_of(frame));
  board_.send(std::string(kPreamble) + frame);
}

std::vector<EthernetHost::Packet> EthernetHost::receive() {
  std::vector<Packet> packets;
  for (const std::string_view wire : board_.take_frames()) {
    const std::size_t size = wire.size() - kPreamble.size() - sizeof(Word);
    expect(wire.starts_with(kPreamble), "no preamble");
    expect(size >= kLeastFrame && size <= kMostFrame, "a wrong size");
    const std::string_view frame = wire.substr(kPreamble.size(), size);
    expect(word_at(wire, wire.size() - sizeof(Word)) == checksum_of(frame), "a wrong checksum");
    const std::uint64_t receiver = field_at(frame, 0, 6);
    const std::uint64_t type = field_at(frame, 12, 2);
    expect(field_at(frame, 6, 6) == address_.mac && (receiver == kOwnMac || receiver == kEveryMac),
           "a wrong hardware address");
    expect(type == kArpType || type == kIpType, "an unknown type");
    if (type == kArpType) take_arp(frame.substr(kEthernetHeader));
    if (type == kIpType) packets.push_back(take_ip(frame.substr(kEthernetHeader)));
  }
  return packets;
}

void EthernetHost::take_arp(std::string_view message) {
  expect(field_at(message, 14, 4) == address_.ip && field_at(message, 24, 4) == own_ip_,
         "a wrong address in ARP");
  board_mac_ = field_at(message, 8, 6);
  if (field_at(message, 6, 2) == kArpRequest) send_arp(kArpReply, *board_mac_);
}

EthernetHost::Packet EthernetHost::take_ip(std::string_view packet) const {
  const std::size_t size = field_at(packet, 2, 2);
  expect(field_at(packet, 0, 1) == 0x45 && internet_checksum(packet.substr(0, kIpHeader)) == 0 &&
             size >= kIpHeader + kUdpHeader && size <= packet.size() &&
             field_at(packet, 12, 4) == address_.ip && field_at(packet, 16, 4) == own_ip_,
         "a wrong IP header");
  const auto protocol = static_cast<int>(field_at(packet, 9, 1));
  const std::string_view body = packet.substr(kIpHeader, size - kIpHeader);
  if (protocol != kUdp) return {protocol, 0, std::string(body)};
  expect(field_at(body, 0, 2) == address_.port && field_at(body, 4, 2) == body.size() &&
             field_at(body, 6, 2) == 0,
         "a wrong UDP header");
  return {protocol, static_cast<int>(field_at(body, 2, 2)), std::string(body.substr(kUdpHeader))};
}

}  // namespace infimum::device
