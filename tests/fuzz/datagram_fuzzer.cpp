// What the host makes of a datagram from a board, as it is and with its checksum put right.
#include <cstdlib>

#include "device/fpga/datagram.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace infimum::device;
  const std::string plain(reinterpret_cast<const char*>(data), size);
  std::string summed = plain;
  append_word(summed, checksum_of(plain));
  for (const std::string& bytes : {plain, summed}) {
    std::optional<Datagram> datagram = decode_datagram(bytes);
    if (!datagram) continue;
    static_cast<void>(decode_status(datagram->payload));
    std::string payload;
    append_word(payload, datagram->cycles);
    datagram->payload.insert(0, payload);
    if (encode_datagram(*datagram) != bytes) std::abort();
  }
  return 0;
}
