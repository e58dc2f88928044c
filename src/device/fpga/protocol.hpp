// The accelerator's protocol, as rtl/infimum_pkg.sv has it and docs/reference/protocol.md describes
// it.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace infimum::device {

using Word = std::uint32_t;
using Words = std::vector<Word>;

inline constexpr std::string_view kFrameStart = "IF\x01";  ///< The magic and the version.
inline constexpr std::size_t kHeaderBytes = 8;
inline constexpr std::size_t kMostPayloadWords = 512;

enum class Command : std::uint8_t { identify = 1, load, start, progress, abort, read, await };

/// As the argument of Identify, it asks whether the chip has the extensions.
inline constexpr Word kExtensions = 1;
/// In the target of Load and Read.
inline constexpr Word kSparePage = 1U << 4U;
/// In the task of Start.
inline constexpr Word kSwapsPages = 1U << 8U;
inline constexpr Word kNegatesRows = 1U << 9U;

inline constexpr std::uint8_t kBadArgument = 7;
inline constexpr std::uint8_t kBusy = 8;

/// By the number in a reply's header.
inline constexpr std::array<std::string_view, 9> kReplyNames{
    "fine",    "bad magic",   "bad version",  "bad length", "bad checksum",
    "cut off", "bad command", "bad argument", "busy"};

enum class Target : Word {
  settings,
  tile,
  bank,
  rhs,
  row_labels,
  column_labels,
  objective,
  vectors
};
enum class Task : Word { simplex, phase_one, resume, admm, admm_share };

enum class Outcome : Word {
  idle,
  running,
  optimal,
  unbounded,
  infeasible,
  limit,
  aborted,
  overflow,
  stuck,
  memory_fault
};
inline constexpr std::array<std::string_view, 10> kOutcomeNames{
    "idle",  "running", "optimal",  "unbounded", "infeasible",
    "limit", "aborted", "overflow", "stuck",     "memory fault"};

/// In the order of their offsets. Tolerances and factors are numbers in the chip's format.
struct Settings {
  Word height = 0;
  Word width = 0;
  Word is_streamed = 0;
  Word step_limit = 0;
  Word cost_limit = 0;
  Word pivot_tolerance = 0;
  Word rhs_tolerance = 0;
  Word feasibility_tolerance = 0;
  Word stall_limit = 0;
  Word threshold = 0;
  Word relaxation = 0;
  Word residual_tolerance = 0;
};

/// A request or a reply; `code` is its command or its status.
[[nodiscard]] std::string make_frame(std::uint8_t code, std::span<const Word> payload);
[[nodiscard]] constexpr std::size_t frame_bytes(std::size_t words) {
  return kHeaderBytes + (words + 1) * sizeof(Word);
}
void append_word(std::string& bytes, Word word);
/// The CRC-32 of zlib and Ethernet.
[[nodiscard]] Word checksum_of(std::string_view bytes);
/// The little-endian word at `offset`.
[[nodiscard]] Word word_at(std::string_view bytes, std::size_t offset);

}  // namespace infimum::device
