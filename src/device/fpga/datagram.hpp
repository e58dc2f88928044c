// The datagrams that carry frames to a board, as rtl/board/datagram_pkg.sv has them.
#pragma once

#include <optional>

#include "device/fpga/protocol.hpp"

namespace infimum::device {

inline constexpr int kBoardPort = 7453;
inline constexpr std::size_t kWindow = 8;
inline constexpr std::size_t kMostDatagramPayload = 363 * sizeof(Word);

struct Datagram {
  enum class Kind : std::uint8_t { hello = 1, open, request, close, status, answer, refusal };

  Kind kind = Kind::hello;
  Word session = 0;
  Word number = 0;
  Word cycles = 0;  ///< Only from the board.
  std::string payload;
};

/// One of the host's kinds.
[[nodiscard]] std::string encode_datagram(const Datagram& datagram);
/// Empty unless the bytes are a sound datagram of one of the board's kinds.
[[nodiscard]] std::optional<Datagram> decode_datagram(std::string_view bytes);

/// The payload of a status or a refusal.
struct BoardStatus {
  Word session = 0;
  Word next_request = 0;
  bool is_open = false;
  bool has_started = false;
  bool has_memory_fault = false;
  Word hertz = 0;
  std::array<Word, 2> good_settings{};  ///< For each byte lane, bit 8 × slip + delay.
};

[[nodiscard]] std::optional<BoardStatus> decode_status(std::string_view payload);

}  // namespace infimum::device
