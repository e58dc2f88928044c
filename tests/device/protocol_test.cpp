#include "device/fpga/protocol.hpp"

#include <gtest/gtest.h>

#include <set>

#include "base/random.hpp"
#include "device/fpga/simulator.hpp"

namespace infimum::device {
namespace {

/// A frame with arguments near those that make sense, and now and then a damaged one.
std::string random_frame(Random& random) {
  Words payload(random.below(3) == 0 ? random.below(12) : random.below(4));
  for (Word& word : payload)
    word = static_cast<Word>(random.below(9)) << (random.below(4) == 0 ? random.below(30) : 0);
  std::string frame = make_frame(random.below(8), payload);
  const auto place = static_cast<std::size_t>(random.below(static_cast<int>(frame.size())));
  switch (random.below(8)) {
    case 0:
      frame[place] = static_cast<char>(random.below(256));
      return frame;
    case 1:
      return frame.substr(0, place);
    case 2:
      return frame.substr(place);
    default:
      return frame;
  }
}

/// The codes of the replies, each of which must be a whole frame.
std::vector<int> replies_to(Simulator& chip, const std::string& bytes) {
  chip.send(bytes);
  chip.end_input();
  std::string output;
  for (int quiet = 0, round = 0; quiet < 2 && round < 1000; ++round) {
    chip.run(200);
    const std::string more = chip.take_output();
    quiet = more.empty() && !chip.has_input() ? quiet + 1 : 0;
    output += more;
  }
  std::vector<int> codes;
  for (std::string_view rest = output; !rest.empty();) {
    Words payload(word_at(rest, 4) / 4);
    for (std::size_t k = 0; k < payload.size(); ++k)
      payload[k] = word_at(rest, kHeaderBytes + 4 * k);
    const std::string frame = make_frame(rest[3], payload);
    EXPECT_TRUE(rest.starts_with(frame));
    codes.push_back(rest[3]);
    rest.remove_prefix(frame.size());
  }
  return codes;
}

TEST(Protocol, TheChipOutlivesRandomFrames) {
  const auto chip = make_simulator("sim:narrow");
  Random random(1);
  std::set<int> seen;
  for (int burst = 0; burst < 400; ++burst) {
    std::string bytes;
    for (int k = 0; k < 10; ++k) bytes += random_frame(random);
    for (const int code : replies_to(*chip, bytes)) seen.insert(code);
    ASSERT_EQ(replies_to(*chip, make_frame(static_cast<std::uint8_t>(Command::identify), {})),
              std::vector{0})
        << burst;
  }
  EXPECT_GE(seen.size(), kReplyNames.size() - 1);  // A busy chip is rare here.
}

}  // namespace
}  // namespace infimum::device
