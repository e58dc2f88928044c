// The outer structure of a MATLAB file. matio takes sizes on trust and tests no checksum, so a cut
// or damaged file would otherwise pass for a shorter one, or give wrong numbers.
#pragma once

#include <string_view>
#include <vector>

#include "formats/array/array_source.hpp"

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
  /// The most bytes that a record can hold. Throws InputError if its checksum is wrong.
  [[nodiscard]] std::size_t checked_size(std::size_t record) const;

 private:
  struct Record {
    std::string_view bytes;
    bool is_compressed = false;
  };

  std::string_view file_;
  const ArraySource& source_;
  MatVersion version_;
  std::vector<Record> records_;
};

}  // namespace infimum::formats
