#include "device/fpga/protocol.hpp"

#include <zlib.h>

namespace infimum::device {

std::string make_frame(std::uint8_t code, std::span<const Word> payload) {
  std::string frame(kFrameStart);
  frame += static_cast<char>(code);
  append_word(frame, static_cast<Word>(payload.size_bytes()));
  for (const Word word : payload) append_word(frame, word);
  append_word(frame, checksum_of(frame));
  return frame;
}

void append_word(std::string& bytes, Word word) {
  for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
}

Word checksum_of(std::string_view bytes) {
  return static_cast<Word>(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

Word word_at(std::string_view bytes, std::size_t offset) {
  Word word = 0;
  for (std::size_t k = sizeof(Word); k-- > 0;) {
    word = word << 8U | static_cast<unsigned char>(bytes[offset + k]);
  }
  return word;
}

}  // namespace infimum::device
