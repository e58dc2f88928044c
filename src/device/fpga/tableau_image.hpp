// A tableau in the chip's numbers, and its place on the chip. rtl/simplex/simplex_core.sv gives
// its meaning.
#pragma once

#include "device/fpga/accelerator.hpp"

namespace infimum::device {

/// As kind_e in rtl/infimum_pkg.sv.
enum class Kind : Word { passive, plain, mirrored, pinned };

inline constexpr unsigned kIdBits = 14;
[[nodiscard]] constexpr Word make_label(Kind kind, std::size_t id) {
  return static_cast<Word>(kind) << kIdBits | static_cast<Word>(id);
}
[[nodiscard]] constexpr Kind kind_of(Word label) {
  return static_cast<Kind>(label >> kIdBits & 3U);
}
[[nodiscard]] constexpr Word id_of(Word label) {
  return label & ((1U << kIdBits) - 1);
}

struct TableauImage {
  std::vector<Words> rows;  ///< Row 0 has the costs.
  Words rhs;
  Words row_labels;
  Words column_labels;
  Words objective;  ///< That of phase 1, if there is one.

  bool operator==(const TableauImage&) const = default;
};

/// Where a tableau fits, from worst to best.
enum class Room { none, banks, chip };
[[nodiscard]] Room room_for(std::size_t rows, std::size_t cols, const ChipShape& shape);

/// Row i is slot i / ways of actor i % ways, and is padded to whole words.
struct TableauLayout {
  /// Throws InputError if the chip cannot hold the tableau even in its banks.
  TableauLayout(std::size_t rows, std::size_t cols, const ChipShape& shape);

  std::size_t words;
  std::size_t ways;
  std::size_t slots;
  bool is_streamed;
  bool fits_page;     ///< It takes at most half of each of the chip's memories.
  std::size_t width;  ///< Of a padded row.
};

/// The loads for those parts of `image` that are not empty. `rows` may hold row 0 alone.
[[nodiscard]] std::vector<Load> tableau_loads(const TableauImage& image,
                                              const TableauLayout& layout);
[[nodiscard]] Load load_of(Settings settings, const TableauLayout& layout);

/// Where a run has ended.
struct TableauRun {
  Outcome outcome = Outcome::idle;
  std::int64_t steps = 0;
  Words column_labels;
  Words row_labels;            ///< Only if they were asked for.
  std::uint64_t contents = 0;  ///< As for Turn.
};

/// Loads a tableau, perhaps while the chip pivots on another, and runs it.
[[nodiscard]] TableauRun run_tableau(Accelerator& chip, const TableauImage& image,
                                     const Settings& settings, bool reads_rows);
/// Changes some parts of the tableau that the run `last` has left, and runs on from its basis. A
/// row whose new right-hand side is negative changes its sign. Empty if that tableau is gone.
[[nodiscard]] std::optional<TableauRun> restart_tableau(Accelerator& chip, const TableauRun& last,
                                                        const TableauImage& changes,
                                                        const Settings& settings);

}  // namespace infimum::device
