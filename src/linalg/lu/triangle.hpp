#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "linalg/lu/bit_set.hpp"
#include "linalg/lu/list_pool.hpp"
#include "linalg/packed_vector.hpp"

namespace infimum::linalg {

/// Results of a solve below this are rounding left by cancellation, and count as zero.
inline constexpr double kSolveZero = 1e-14;

/// Two right-hand sides that share one pass over a factor.
using DoublePair = double __attribute__((vector_size(16)));

inline bool is_significant(double v) {
  return std::abs(v) > kSolveZero;
}
inline bool is_significant(DoublePair v) {
  return std::abs(v[0]) + std::abs(v[1]) > kSolveZero;
}

enum class Sweep { ascending, descending };

/// A unit triangular matrix, as the list of entries that each slot feeds into other slots.
class Triangle {
 public:
  void reset(Index slots) {
    lists_.reset(slots);
    feeds_.assign_empty(slots);
  }

  /// Fills the list of `slot` at once: produce(add) calls add(index, value) at most `most` times.
  template <class Produce>
  void build(Index slot, Index most, Produce&& produce) {
    lists_.open(slot, most);
    produce([&](Index index, double value) { lists_.push_in_room(slot, {value, index}); });
    lists_.trim_last(slot);
    if (lists_.size(slot) > 0) feeds_.insert(slot);
  }
  void append(Index slot, Entry entry) {
    lists_.push(slot, entry);
    feeds_.insert(slot);
  }
  /// The slot feeds nothing from now on.
  void silence(Index slot) { feeds_.erase(slot); }

  /// Becomes the transpose of `other`, which has been built and not yet appended to.
  void assign_transpose(const Triangle& other, Index slots, Index capacity,
                        std::vector<Index>& counts) {
    reset(capacity);
    counts.assign(slots, 0);
    for (Index k = 0; k < other.lists_.used(); ++k) ++counts[other.lists_.items()[k].index];
    for (Index s = 0; s < slots; ++s) {
      if (counts[s] == 0) continue;
      lists_.open(s, counts[s]);
      feeds_.insert(s);
    }
    for (Index s = 0; s < slots; ++s) {
      for (const Entry& entry : other.lists_[s]) lists_.push_in_room(entry.index, {entry.value, s});
    }
  }

  [[nodiscard]] std::span<const Entry> operator[](Index slot) const { return lists_[slot]; }
  [[nodiscard]] Index storage() const { return lists_.used(); }

  /// Solves in place over the first `slots` slots. With kSparse, `pattern` covers the nonzeros of x
  /// before and after. Returns the work spent on slots from `counted_from` up.
  template <Sweep kSweep, bool kSparse, class Value>
  std::int64_t solve(Index slots, Value* x, BitSet& pattern, Index counted_from) const {
    constexpr bool kUp = kSweep == Sweep::ascending;
    const Index blocks = BitSet::blocks_for(slots);
    std::int64_t work = 0;
    for (Index b = 0; b < blocks; ++b) {
      const Index block = kUp ? b : blocks - 1 - b;
      if (kSparse && pattern.block_is_empty(block)) continue;
      for (Index k = 0; k < BitSet::kBlockWords; ++k) {
        const Index w = block * BitSet::kBlockWords + (kUp ? k : BitSet::kBlockWords - 1 - k);
        work += solve_word<kUp, kSparse>(w, x, pattern.words(), counted_from);
      }
    }
    return work;
  }

 private:
  /// Visiting a slot costs about as much as this many entries.
  static constexpr Index kSlotWork = 4;

  template <bool kUp, bool kSparse, class Value>
  Index solve_word(Index w, Value* x, BitSet::Word* pattern, Index counted_from) const {
    const auto* extents = lists_.extents();
    const Entry* entries = lists_.items();
    Index work = 0;
    BitSet::Word ahead = feeds_.words()[w];
    while (const BitSet::Word due = kSparse ? ahead & pattern[w] : ahead) {
      const int bit = kUp ? std::countr_zero(due) : BitSet::kWordBits - 1 - std::countl_zero(due);
      ahead &= kUp ? ~BitSet::Word{1} << bit : (BitSet::Word{1} << bit) - 1;
      const Index slot = w * BitSet::kWordBits + bit;
      const Value source = x[slot];
      if (!is_significant(source)) continue;
      const Entry* entry = entries + extents[slot].begin;
      const Entry* const end = entries + extents[slot].end;
      if (!kUp) work += slot >= counted_from ? static_cast<Index>(end - entry) + kSlotWork : 0;
      do {
        const Index target = entry->index;
        x[target] -= entry->value * source;
        if (kSparse) pattern[BitSet::word_of(target)] |= BitSet::bit_of(target);
      } while (++entry != end);
    }
    return work;
  }

  ListPool<Entry> lists_;
  BitSet feeds_;  ///< Slots whose list is in use and not empty.
};

}  // namespace infimum::linalg
