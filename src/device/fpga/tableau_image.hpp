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

/// Row i is slot i / ways of actor i % ways, and is padded to whole words.
struct TableauLayout {
  /// Throws InputError if the chip cannot hold the tableau even in its banks.
  TableauLayout(std::size_t rows, std::size_t cols, const ChipShape& shape);

  std::size_t words;
  std::size_t ways;
  std::size_t slots;
  bool is_streamed;
};

/// Loads all of a tableau, and `settings` with its layout.
void load_tableau(Accelerator& chip, const TableauImage& image, Settings settings);

}  // namespace infimum::device
