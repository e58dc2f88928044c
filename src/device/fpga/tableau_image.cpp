#include "device/fpga/tableau_image.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"

namespace infimum::device {

TableauLayout::TableauLayout(std::size_t rows, std::size_t cols, const ChipShape& shape)
    : words((cols + shape.lanes - 1) / shape.lanes) {
  const auto slots_for = [rows](std::size_t units) { return (rows + units - 1) / units; };
  is_streamed = slots_for(shape.actors) * words > shape.tile_words;
  ways = is_streamed ? shape.banks : shape.actors;
  slots = slots_for(ways);
  if (slots > shape.slots || words > shape.words ||
      (is_streamed && slots * words > shape.bank_words)) {
    throw InputError(fmt::format(
        "the model is too large for the device: its tableau is {} x {}, and the limit is {} x {}",
        rows, cols, shape.slots * shape.banks, shape.most_columns()));
  }
}

void load_tableau(Accelerator& chip, const TableauImage& image, Settings settings) {
  const TableauLayout layout(image.rows.size(), image.column_labels.size(), chip.shape());
  const std::size_t width = layout.words * chip.shape().lanes;
  for (std::size_t unit = 0; unit < layout.ways; ++unit) {
    Words entries(layout.slots * width);
    Words rhs(layout.slots);
    Words labels(layout.slots);
    for (std::size_t slot = 0, row = unit; row < image.rows.size(); ++slot, row += layout.ways) {
      std::ranges::copy(image.rows[row], &entries[slot * width]);
      rhs[slot] = image.rhs[row];
      labels[slot] = image.row_labels[row];
    }
    chip.load(layout.is_streamed ? Target::bank : Target::tile, unit, entries);
    chip.load(Target::rhs, unit, rhs);
    chip.load(Target::row_labels, unit, labels);
  }
  const auto load_padded = [&](Target target, Words entries) {
    entries.resize(width);
    chip.load(target, 0, entries);
  };
  load_padded(Target::column_labels, image.column_labels);
  if (!image.objective.empty()) load_padded(Target::objective, image.objective);
  settings.height = static_cast<Word>(layout.slots);
  settings.width = static_cast<Word>(layout.words);
  settings.is_streamed = layout.is_streamed ? 1 : 0;
  chip.configure(settings);
  ++chip.usage().loads;
  chip.usage().is_streamed |= layout.is_streamed;
}

}  // namespace infimum::device
