// Writes patterns through the link into a device's memories, and reads them back.
#include <fmt/format.h>

#include "device/fpga/accelerator.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace device {
namespace {

using TestPart = DeviceTestResult::Part;

constexpr int kEchoes = 50;
constexpr std::size_t kSampleEntries = 256;
constexpr std::size_t kBlockEntries = 4096;

/// Differs between any two places, so that it shows a wrong address as well as a wrong bit.
Words pattern_for(const Reading& block, bool is_inverted) {
  Words entries(block.count);
  for (std::size_t k = 0; k < block.count; ++k) {
    const Word mixed = static_cast<Word>(block.unit << 26U | (block.offset + k)) * 0x9e3779b1U;
    entries[k] = (mixed ^ mixed >> 15U) ^ (is_inverted ? ~Word{0} : 0);
  }
  return entries;
}

/// Writes all the blocks before it reads any, and then does so again with every bit inverted.
TestPart test_blocks(Accelerator& chip, Monitor& monitor, std::string name,
                     const std::vector<Reading>& blocks) {
  std::size_t entries = 0;
  for (const bool is_inverted : {false, true}) {
    for (const Reading& block : blocks) {
      chip.load(std::array{
          Load{block.target, block.unit, pattern_for(block, is_inverted), block.offset}});
      if (monitor.progress_due()) monitor.report({.phase = name});
    }
    for (const Reading& block : blocks) {
      monitor.halt_if_expired();
      const Words written = pattern_for(block, is_inverted);
      const Words read = chip.read(block);
      if (const auto [ours, theirs] = std::ranges::mismatch(written, read); ours != written.end()) {
        return {std::move(name), false,
                fmt::format("entry {} of unit {} holds {:08x}, and not {:08x}",
                            block.offset + (ours - written.begin()), block.unit, *theirs, *ours)};
      }
      if (is_inverted) entries += block.count;
      monitor.count_iteration();
      if (monitor.progress_due()) monitor.report({.phase = name});
    }
  }
  return {std::move(name), true, fmt::format("{} entries, each with two patterns", entries)};
}

std::vector<Reading> all_blocks(Target target, std::size_t units, std::size_t entries) {
  std::vector<Reading> blocks;
  for (std::size_t unit = 0; unit < units; ++unit) {
    for (std::size_t offset = 0; offset < entries; offset += kBlockEntries)
      blocks.push_back({target, unit, std::min(kBlockEntries, entries - offset), offset});
  }
  return blocks;
}

/// One at each power of two, which tries every address line.
std::vector<Reading> sample_blocks(std::size_t banks, std::size_t entries) {
  std::vector<Reading> blocks;
  for (std::size_t bank = 0; bank < banks; ++bank) {
    for (std::size_t at = 0; at + kSampleEntries <= entries; at = std::max(2 * at, kSampleEntries))
      blocks.push_back({Target::bank, bank, kSampleEntries, at});
  }
  return blocks;
}

TestPart test_link(Accelerator& chip, Monitor& monitor) {
  const Reading row{Target::objective, 0, chip.shape().most_columns()};
  TestPart part = test_blocks(chip, monitor, "link", {row});
  if (!part.passed) return part;
  std::vector<double> seconds;
  for (int k = 0; k < kEchoes; ++k) {
    monitor.halt_if_expired();
    const Stopwatch clock;
    static_cast<void>(chip.read({Target::objective, 0, 1}));
    seconds.push_back(clock.seconds());
  }
  std::ranges::sort(seconds);
  part.detail += fmt::format("; the median round trip takes {:.3g} ms", 1e3 * seconds[kEchoes / 2]);
  return part;
}

TestPart test_training(const BoardStatus& board) {
  std::vector<std::string> lanes;
  for (const Word settings : board.good_settings) {
    std::string& marks = lanes.emplace_back(fmt::format("lane {}", lanes.size()));
    for (unsigned k = 0; k < 32; ++k)
      marks += std::string(k % 8 == 0 ? " " : "") + ((settings >> k & 1U) != 0 ? '#' : '.');
  }
  return {"training", !board.has_memory_fault, fmt::format("{}", fmt::join(lanes, ", "))};
}

}  // namespace
}  // namespace device

DeviceTestResult test_device(const DeviceTestOptions& options, const Control& control) {
  using namespace device;
  if (options.device == "cpu" || options.device.find(',') != std::string::npos)
    throw InputError(fmt::format("the self-test takes one accelerator, not '{}'", options.device));
  Monitor monitor({}, control);
  DeviceTestResult result{{options.device}};
  try {
    Accelerator chip(open_channel(options.device), monitor);
    Turn turn = chip.take_turn();
    turn.take_core();
    const ChipShape& shape = chip.shape();
    const std::size_t bank_entries = shape.bank_words * shape.lanes;
    result.parts.push_back(test_link(chip, monitor));
    result.parts.push_back(
        test_blocks(chip, monitor, "chip",
                    all_blocks(Target::tile, shape.actors, shape.tile_words * shape.lanes)));
    if (chip.board() != nullptr) result.parts.push_back(test_training(*chip.board()));
    if (shape.has_extensions) {
      result.parts.push_back(test_blocks(chip, monitor, "memory",
                                         options.whole_memory
                                             ? all_blocks(Target::bank, shape.banks, bank_entries)
                                             : sample_blocks(shape.banks, bank_entries)));
    }
    result.usage = chip.usage();
  } catch (const Halt&) {
    result.was_interrupted = true;
  }
  return result;
}

}  // namespace infimum
