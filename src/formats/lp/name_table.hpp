#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::formats {

inline constexpr Index kNotFound = -1;

/// A list of names with look-up in constant time, by open addressing.
class NameTable {
 public:
  NameTable() = default;
  /// `names` must be distinct.
  explicit NameTable(std::vector<std::string> names);

  [[nodiscard]] Index find(std::string_view name) const;
  /// Files mostly list names in order, so trying `previous` and its successor saves cache misses.
  [[nodiscard]] Index find_after(Index previous, std::string_view name) const;
  /// The index of `name`, which is appended if it is new.
  Index insert(std::string_view name);

  /// Runs for each field of a file, where the compiler would leave the comparison as four calls.
  [[nodiscard, gnu::flatten]] bool has_at(Index index, std::string_view name) const {
    return names_[index] == name;
  }
  [[nodiscard]] Index size() const { return static_cast<Index>(names_.size()); }
  [[nodiscard]] const std::string& operator[](Index index) const { return names_[index]; }
  [[nodiscard]] std::vector<std::string> release() &&;

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Index index = kNotFound;
  };

  /// The slot that holds `name`, or the empty one where it belongs.
  [[nodiscard]] std::size_t probe(std::string_view name, std::uint32_t hash) const;
  void grow();

  std::vector<std::string> names_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);  ///< A power of two, at most half full.
};

/// True only if no name repeats; very rarely false although none does. Quicker than a NameTable.
[[nodiscard]] bool are_surely_distinct(const std::vector<std::string>& names);

/// The names of `wanted`, made distinct. An empty or repeated one becomes `prefix` and its position
/// from 1, or the next free number past the end of the list if that is taken.
[[nodiscard]] std::vector<std::string> distinct_names(std::vector<std::string> wanted,
                                                      std::string_view prefix);

}  // namespace infimum::formats
