#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/array/array_source.hpp"
#include "formats/array/csv_cells.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {

/// The columns of a table that are read.
struct CsvColumns {
  std::vector<std::size_t> used;  ///< In the file's order, with the response.
  std::size_t response = kNone;
};

/// The columns that the caller has named: a response, some to drop, or one to read alone.
class ColumnChoice {
 public:
  explicit ColumnChoice(const ArraySource& source);

  [[nodiscard]] bool has_names() const { return !names_.empty(); }
  [[nodiscard]] bool is_named_in(std::span<const Cell> cells) const;
  /// Chooses among `width` columns, of which the first may hold labels that are never read. With
  /// names, `header` must have them all.
  [[nodiscard]] CsvColumns choose(std::span<const std::string> header, std::size_t width,
                                  bool has_labels) const;

 private:
  /// Those of that name, or else those whose name differs only in case.
  [[nodiscard]] std::vector<std::size_t> find(const std::string& name,
                                              std::span<const std::string> header) const;
  [[nodiscard]] std::size_t find_one(const std::string& name,
                                     std::span<const std::string> header) const;

  const ArraySource& source_;
  std::vector<std::string> names_;
};

}  // namespace infimum::formats
