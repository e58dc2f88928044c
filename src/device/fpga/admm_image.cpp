#include "device/fpga/admm_image.hpp"

namespace infimum::device {
namespace {

/// The words that a line of this length takes in each bank.
std::size_t stripes_of(std::size_t length, const ChipShape& shape) {
  const std::size_t wide = shape.banks * shape.lanes;
  return (length + wide - 1) / wide;
}

/// The banks hold the matrix in the order in which a run passes over it.
std::vector<Load> loads_of_columns(const AdmmImage& image, std::size_t first, std::size_t count,
                                   bool is_share, Settings settings, const ChipShape& shape) {
  const std::size_t wide = shape.banks * shape.lanes;
  std::vector<Load> loads;
  for (std::size_t bank = 0; bank < shape.banks; ++bank) loads.push_back({Target::bank, bank, {}});
  const auto add_line = [&](std::size_t length, auto entry) {
    for (std::size_t k = 0; k < stripes_of(length, shape) * wide; ++k)
      loads[k % wide / shape.lanes].entries.push_back(k < length ? entry(k) : 0);
  };
  const auto add_rows = [&] {
    for (const Words& row : image.rows)
      add_line(count, [&](std::size_t j) { return row[first + j]; });
  };
  if (is_share) add_rows();
  for (std::size_t j = first; j < first + count; ++j)
    add_line(image.b.size(), [&](std::size_t i) { return image.rows[i][j]; });
  if (!is_share) add_rows();

  const Word* s = image.s.data() + first;
  loads.push_back(load_of(AdmmVector::s, Words(s, s + count), shape));
  loads.push_back(load_of(AdmmVector::b, is_share ? Words(image.b.size()) : image.b, shape));
  settings.height = static_cast<Word>(image.b.size());
  settings.width = static_cast<Word>(count);
  loads.push_back(load_of(settings));
  return loads;
}

}  // namespace

std::size_t most_admm_columns(std::size_t rows, const ChipShape& shape) {
  std::size_t cols = rows <= shape.most_columns() ? shape.most_columns() : 0;
  while (cols * stripes_of(rows, shape) + rows * stripes_of(cols, shape) > shape.bank_words) --cols;
  return cols;
}

std::vector<Load> admm_loads(const AdmmImage& image, Settings settings, const ChipShape& shape) {
  return loads_of_columns(image, 0, image.s.size(), false, settings, shape);
}

std::vector<Load> admm_share_loads(const AdmmImage& image, std::size_t first, std::size_t count,
                                   Settings settings, const ChipShape& shape) {
  return loads_of_columns(image, first, count, true, settings, shape);
}

Load load_of(AdmmVector vector, Words entries, const ChipShape& shape) {
  entries.resize(stripes_of(entries.size(), shape) * shape.banks * shape.lanes);
  return {Target::vectors, 0, std::move(entries), reading_of(vector, 0, shape).offset};
}

Reading reading_of(AdmmVector vector, std::size_t count, const ChipShape& shape) {
  return {Target::vectors, 0, count, static_cast<std::size_t>(vector) * shape.most_columns()};
}

}  // namespace infimum::device
