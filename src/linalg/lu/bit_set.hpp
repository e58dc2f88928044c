#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::linalg {

/// A set of indices that is visited in order. It stands in for the depth-first search of a
/// hypersparse solve: in pivot order, index order is a topological order.
class BitSet {
 public:
  using Word = std::uint64_t;
  static constexpr Index kWordBits = 64;
  /// Searches skip this many empty words at a time.
  static constexpr Index kBlockWords = 8;

  static Index word_of(Index i) { return static_cast<Index>(static_cast<unsigned>(i) / kWordBits); }
  static Word bit_of(Index i) { return Word{1} << (static_cast<unsigned>(i) % kWordBits); }
  static Index blocks_for(Index size) { return word_of(size) / kBlockWords + 1; }

  void assign_empty(Index size) { words_.assign(blocks_for(size) * kBlockWords, 0); }
  void clear() { std::fill(words_.begin(), words_.end(), 0); }
  void insert(Index i) { words_[word_of(i)] |= bit_of(i); }
  void erase(Index i) { words_[word_of(i)] &= ~bit_of(i); }
  [[nodiscard]] bool contains(Index i) const { return (words_[word_of(i)] & bit_of(i)) != 0; }
  [[nodiscard]] Word* words() { return words_.data(); }
  [[nodiscard]] const Word* words() const { return words_.data(); }

  [[nodiscard]] bool block_is_empty(Index block) const {
    Word any = 0;
    for (Index w = 0; w < kBlockWords; ++w) any |= words_[block * kBlockWords + w];
    return any == 0;
  }

  /// Calls visit(i) for the members below `size` in increasing order; kDrain also removes them.
  template <bool kDrain, class Visit>
  void for_each(Index size, Visit&& visit) {
    for (Index block = 0; block < blocks_for(size); ++block) {
      if (block_is_empty(block)) continue;
      for (Index w = block * kBlockWords; w < (block + 1) * kBlockWords; ++w) {
        Word word = words_[w];
        if (kDrain) words_[w] = 0;
        for (; word != 0; word &= word - 1) visit(w * kWordBits + std::countr_zero(word));
      }
    }
  }

 private:
  std::vector<Word> words_;
};

}  // namespace infimum::linalg
