#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/io/line_reader.hpp"
#include "infimum/sparse_matrix.hpp"

namespace infimum::formats {

inline constexpr Index kNotFound = -1;

/// A name, with its hash if that is known already.
struct Name {
  std::string_view text;
  std::uint32_t known_hash = 0;

  Name(std::string_view name, std::uint32_t hash = 0)
      : text(name), known_hash(hash) {}          // NOLINT(*-explicit-*)
  Name(const std::string& name) : text(name) {}  // NOLINT(*-explicit-*)
  [[nodiscard]] std::uint32_t hash() const { return known_hash != 0 ? known_hash : hash_of(text); }
};

/// A list of names with look-up in constant time, by open addressing.
class NameTable {
 public:
  NameTable() = default;
  /// `names` must be distinct.
  explicit NameTable(std::vector<std::string> names);

  [[nodiscard]] Index find(Name name) const;
  /// Files mostly list names in order, so trying `previous` and its successor saves cache misses.
  [[nodiscard]] Index find_after(Index previous, const Name& name) const {
    if (previous + 1 < size() && has_at(previous + 1, name.text)) return previous + 1;
    return previous >= 0 && has_at(previous, name.text) ? previous : find(name);
  }
  /// Fetches what the coming lines will look up. A large table would cost two misses for each name.
  /// GCC would drop a call that does nothing else.
  [[gnu::always_inline]] void prefetch(const LineReader& lines) const {
    constexpr std::size_t kCachedNames = 10'000;
    constexpr std::size_t kDistance = 16;
    if (names_.size() < kCachedNames) return;
    const std::size_t mask = slots_.size() - 1;
    for (const Word& word : lines.words_ahead(2 * kDistance))
      __builtin_prefetch(&slots_[word.hash & mask]);
    for (const Word& word : lines.words_ahead(kDistance)) {
      const Slot& slot = slots_[word.hash & mask];
      __builtin_prefetch(&names_[slot.hash == word.hash ? std::max(slot.index, 0) : 0]);
    }
  }
  /// The index of `name`, which is appended if it is new.
  Index insert(Name name);

  /// Runs for each field of a file. Names mostly differ at their end, and a call would cost more.
  [[nodiscard]] bool has_at(Index index, std::string_view name) const {
    const std::string_view own = names_[index];
    constexpr std::size_t kShort = 8;
    if (own.size() != name.size()) return false;
    std::size_t left = own.size();
    for (; left > 0 && own.size() - left < kShort; --left) {
      if (own[left - 1] != name[left - 1]) return false;
    }
    return left == 0 || own.starts_with(name.substr(0, left));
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
