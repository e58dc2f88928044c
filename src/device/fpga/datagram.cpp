#include "device/fpga/datagram.hpp"

namespace infimum::device {
namespace {

constexpr std::string_view kDatagramStart = "IU\x01";
constexpr std::size_t kBoardHeaderBytes = 16;
constexpr std::size_t kStatusBytes = 24;

}  // namespace

std::string encode_datagram(const Datagram& datagram) {
  std::string bytes(kDatagramStart);
  bytes += static_cast<char>(datagram.kind);
  append_word(bytes, datagram.session);
  append_word(bytes, datagram.number);
  bytes += datagram.payload;
  append_word(bytes, checksum_of(bytes));
  return bytes;
}

std::optional<Datagram> decode_datagram(std::string_view bytes) {
  if (bytes.size() < kBoardHeaderBytes + sizeof(Word) || !bytes.starts_with(kDatagramStart))
    return std::nullopt;
  const std::string_view body = bytes.substr(0, bytes.size() - sizeof(Word));
  const auto kind = static_cast<Datagram::Kind>(bytes[kDatagramStart.size()]);
  if (word_at(bytes, body.size()) != checksum_of(body) || kind < Datagram::Kind::status ||
      kind > Datagram::Kind::refusal) {
    return std::nullopt;
  }
  return Datagram{kind, word_at(body, 4), word_at(body, 8), word_at(body, 12),
                  std::string(body.substr(kBoardHeaderBytes))};
}

std::optional<BoardStatus> decode_status(std::string_view payload) {
  if (payload.size() < kStatusBytes) return std::nullopt;
  const Word flags = word_at(payload, 8);
  return BoardStatus{.session = word_at(payload, 0),
                     .next_request = word_at(payload, 4),
                     .is_open = (flags & 1U) != 0,
                     .has_started = (flags & 2U) != 0,
                     .has_memory_fault = (flags & 4U) != 0,
                     .hertz = word_at(payload, 12),
                     .good_settings = {word_at(payload, 16), word_at(payload, 20)}};
}

}  // namespace infimum::device
