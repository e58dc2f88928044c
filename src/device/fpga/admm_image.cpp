#include "device/fpga/admm_image.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"

namespace infimum::device {
namespace {

/// The quarters of the chip's vector memory.
enum VectorPlace : std::size_t { kVectorS, kVectorB, kVectorV, kVectorG };

/// The words that a line of this length takes in each bank.
std::size_t stripes_of(std::size_t length, const ChipShape& shape) {
  const std::size_t wide = shape.banks * shape.lanes;
  return (length + wide - 1) / wide;
}

}  // namespace

void require_admm_room(std::size_t rows, std::size_t cols, const ChipShape& shape) {
  if (std::max(rows, cols) <= shape.most_columns() &&
      cols * stripes_of(rows, shape) + rows * stripes_of(cols, shape) <= shape.bank_words) {
    return;
  }
  throw InputError(fmt::format(
      "A is too large for the device: it is {} x {}, and the limit is {} "
      "each way and {} entries",
      rows, cols, shape.most_columns(), shape.bank_words * shape.banks * shape.lanes / 2));
}

void load_admm(Accelerator& chip, const AdmmImage& image, Settings settings) {
  const ChipShape& shape = chip.shape();
  const std::size_t wide = shape.banks * shape.lanes;
  std::vector<Words> banks(shape.banks);
  const auto add_line = [&](std::size_t length, auto entry) {
    for (std::size_t k = 0; k < stripes_of(length, shape) * wide; ++k) {
      banks[k % wide / shape.lanes].push_back(k < length ? entry(k) : 0);
    }
  };
  for (std::size_t j = 0; j < image.s.size(); ++j) {
    add_line(image.b.size(), [&](std::size_t i) { return image.rows[i][j]; });
  }
  for (const Words& row : image.rows) add_line(row.size(), [&](std::size_t j) { return row[j]; });
  for (std::size_t bank = 0; bank < shape.banks; ++bank) chip.load(Target::bank, bank, banks[bank]);

  const auto load_vector = [&](VectorPlace place, Words entries) {
    entries.resize(stripes_of(entries.size(), shape) * wide);
    chip.load(Target::vectors, 0, entries, place * shape.most_columns());
  };
  load_vector(kVectorS, image.s);
  load_vector(kVectorB, image.b);
  settings.height = static_cast<Word>(image.b.size());
  settings.width = static_cast<Word>(image.s.size());
  chip.configure(settings);
  ++chip.usage().loads;
  chip.usage().is_streamed = true;
}

AdmmPoint read_admm(Accelerator& chip, const AdmmImage& image) {
  return {chip.read(Target::vectors, 0, image.s.size(), kVectorS),
          chip.read(Target::vectors, 0, image.b.size(), kVectorG * chip.shape().most_columns())};
}

}  // namespace infimum::device
