#include "device/fpga/protocol.hpp"

#include <zlib.h>

namespace infimum::device {

std::string make_frame(std::uint8_t code, std::span<const Word> payload) {
  std::string frame(kFrameStart);
  frame += static_cast<char>(code);
  const auto append = [&frame](std::uint64_t word) {
    for (unsigned shift = 0; shift < 32; shift += 8) frame += static_cast<char>(word >> shift);
  };
  append(payload.size_bytes());
  for (const Word word : payload) append(word);
  append(crc32_z(0, reinterpret_cast<const Bytef*>(frame.data()), frame.size()));
  return frame;
}

Word word_at(std::string_view bytes, std::size_t offset) {
  Word word = 0;
  for (std::size_t k = sizeof(Word); k-- > 0;) {
    word = word << 8U | static_cast<unsigned char>(bytes[offset + k]);
  }
  return word;
}

}  // namespace infimum::device
