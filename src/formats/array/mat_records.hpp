// The outer structure of a MATLAB file. To matio, a file that is cut short only has fewer
// variables.
#pragma once

#include <string_view>
#include <vector>

#include "formats/array/mat_elements.hpp"

namespace infimum::formats {

/// Level 5 is what MATLAB calls versions 6 and 7. Version 7.3 is HDF5.
enum class MatVersion { none, level4, level5, hdf5 };

[[nodiscard]] MatVersion mat_version(std::string_view start);

/// The records of a level 5 file, of which each is one variable. Other versions have none.
class MatRecords {
 public:
  /// Throws InputError unless the records fill `file`.
  MatRecords(std::string_view file, const ArraySource& source);

  [[nodiscard]] bool has_count(std::size_t count) const;
  /// The most numbers that a variable in this record can have. Throws InputError if it is corrupt.
  [[nodiscard]] std::size_t checked_capacity(std::size_t record) const;

 private:
  std::string_view file_;
  const ArraySource& source_;
  MatVersion version_;
  std::vector<MatRecord> records_;
};

}  // namespace infimum::formats
