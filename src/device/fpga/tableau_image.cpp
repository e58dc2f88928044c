#include "device/fpga/tableau_image.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"

namespace infimum::device {
namespace {

/// `rows` is 0 to read the columns' labels alone.
TableauRun run_to_labels(Accelerator& chip, Turn& turn, Run run, const TableauLayout& layout,
                         std::size_t rows, std::size_t cols) {
  run.readings = {{Target::column_labels, 0, cols}};
  for (std::size_t unit = 0; unit < std::min(rows, layout.ways); ++unit)
    run.readings.push_back({Target::row_labels, unit, layout.slots});
  TableauRun result{.contents = turn.take_core()};
  RunState state = chip.run(run, &turn);
  result.outcome = state.outcome;
  result.steps = state.steps;
  result.column_labels = std::move(state.readings[0]);
  for (std::size_t i = 0; i < rows; ++i)
    result.row_labels.push_back(state.readings[1 + i % layout.ways][i / layout.ways]);
  chip.usage().is_streamed |= layout.is_streamed;
  return result;
}

std::size_t parts_of(std::size_t count, std::size_t size) {
  return (count + size - 1) / size;
}

Task task_for(const TableauImage& image) {
  return image.objective.empty() ? Task::simplex : Task::phase_one;
}

}  // namespace

Room room_for(std::size_t rows, std::size_t cols, const ChipShape& shape) {
  const std::size_t words = parts_of(cols, shape.lanes);
  const bool is_streamed = parts_of(rows, shape.actors) * words > shape.tile_words;
  const std::size_t slots = parts_of(rows, is_streamed ? shape.banks : shape.actors);
  if (slots > shape.slots || words > shape.words ||
      (is_streamed && slots * words > shape.bank_words))
    return Room::none;
  return is_streamed ? Room::banks : Room::chip;
}

TableauLayout::TableauLayout(std::size_t rows, std::size_t cols, const ChipShape& shape)
    : words(parts_of(cols, shape.lanes)), width(words * shape.lanes) {
  const Room room = room_for(rows, cols, shape);
  is_streamed = room == Room::banks;
  ways = is_streamed ? shape.banks : shape.actors;
  slots = parts_of(rows, ways);
  if (room == Room::none) {
    throw InputError(fmt::format(
        "the model is too large for the device: its tableau is {} x {}, and the limit is {} x {}",
        rows, cols, shape.slots * shape.banks, shape.most_columns()));
  }
  const auto page = [](std::size_t size) { return std::bit_ceil(size) / 2; };
  fits_page = slots * words <= page(shape.tile_words) && !is_streamed &&
              slots <= page(shape.slots) && words <= page(shape.words);
}

std::vector<Load> tableau_loads(const TableauImage& image, const TableauLayout& layout) {
  std::vector<Load> loads;
  const Target store = layout.is_streamed ? Target::bank : Target::tile;
  const auto add_row = [&](Target target, Words entries) {
    if (entries.empty()) return;
    entries.resize(layout.width);
    loads.push_back({target, 0, std::move(entries)});
  };
  const auto add_column = [&](Target target, const Words& column) {
    for (std::size_t unit = 0; unit < layout.ways && !column.empty(); ++unit) {
      Words& entries = loads.emplace_back(Load{target, unit, Words(layout.slots)}).entries;
      for (std::size_t i = unit; i < column.size(); i += layout.ways)
        entries[i / layout.ways] = column[i];
    }
  };
  if (image.rows.size() < image.rhs.size()) {
    add_row(store, image.rows.at(0));
  } else {
    for (std::size_t unit = 0; unit < layout.ways; ++unit) {
      Words entries(layout.slots * layout.width);
      for (std::size_t i = unit; i < image.rows.size(); i += layout.ways)
        std::ranges::copy(image.rows[i], &entries[i / layout.ways * layout.width]);
      loads.push_back({store, unit, std::move(entries)});
    }
  }
  add_column(Target::rhs, image.rhs);
  add_column(Target::row_labels, image.row_labels);
  add_row(Target::column_labels, image.column_labels);
  add_row(Target::objective, image.objective);
  return loads;
}

Load load_of(Settings settings, const TableauLayout& layout) {
  settings.height = static_cast<Word>(layout.slots);
  settings.width = static_cast<Word>(layout.words);
  settings.is_streamed = layout.is_streamed ? 1 : 0;
  return load_of(settings);
}

TableauRun run_tableau(Accelerator& chip, const TableauImage& image, const Settings& settings,
                       bool reads_rows) {
  const std::size_t rows = image.rows.size();
  const std::size_t cols = image.column_labels.size();
  const TableauLayout layout(rows, cols, chip.shape());
  Run run{task_for(image), tableau_loads(image, layout)};
  Turn turn = chip.take_turn(layout.fits_page);
  if (turn.overlaps()) {
    chip.load(std::exchange(run.loads, {}), true);
    run.flags = kSwapsPages;
    ++chip.usage().overlapped_loads;
  }
  run.loads.push_back(load_of(settings, layout));
  ++chip.usage().loads;
  return run_to_labels(chip, turn, std::move(run), layout, reads_rows ? rows : 0, cols);
}

std::optional<TableauRun> restart_tableau(Accelerator& chip, const TableauRun& last,
                                          const TableauImage& changes, const Settings& settings) {
  const std::size_t rows = last.row_labels.size();
  const std::size_t cols = last.column_labels.size();
  const TableauLayout layout(rows, cols, chip.shape());
  Run run{task_for(changes), tableau_loads(changes, layout), {}, kNegatesRows};
  run.loads.push_back(load_of(settings, layout));
  Turn turn = chip.take_turn();
  if (!turn.finds(last.contents)) return std::nullopt;
  ++chip.usage().restarts;
  return run_to_labels(chip, turn, std::move(run), layout, rows, cols);
}

}  // namespace infimum::device
