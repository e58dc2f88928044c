#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "linalg/lu/bit_set.hpp"
#include "linalg/lu/list_pool.hpp"
#include "linalg/sparse/packed_vector.hpp"

namespace infimum::linalg {

/// Results of a solve below this are rounding left by cancellation, and count as zero.
inline constexpr double kSolveZero = 1e-14;

/// Two right-hand sides that share one pass over a factor.
using DoublePair = double __attribute__((vector_size(16)));

inline bool is_significant(double v, double zero = kSolveZero) {
  return std::abs(v) > zero;
}
inline bool is_significant(DoublePair v, double zero = kSolveZero) {
  return std::abs(v[0]) + std::abs(v[1]) > zero;
}

enum class Sweep { ascending, descending };

/// What a sweep visited.
struct SweepCount {
  std::int64_t slots = 0;
  std::int64_t entries = 0;
};

/// A unit triangular matrix, as the list of entries that each slot feeds into other slots.
class Triangle {
 public:
  void reset(Index slots) {
    lists_.reset(slots);
    feeds_.assign_empty(slots);
    built_lists_ = built_entries_ = 0;
  }

  /// Fills the list of `slot` at once: produce(add) calls add(index, value) at most `most` times.
  template <class Produce>
  void build(Index slot, Index most, Produce&& produce) {
    lists_.open(slot, most);
    produce([&](Index index, double value) { lists_.push_in_room(slot, {value, index}); });
    lists_.trim_last(slot);
    if (lists_.size(slot) > 0) note_built(slot, lists_.size(slot));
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
      note_built(s, counts[s]);
    }
    for (Index s = 0; s < slots; ++s) {
      for (const Entry& entry : other.lists_[s]) lists_.push_in_room(entry.index, {entry.value, s});
    }
  }

  [[nodiscard]] std::span<const Entry> operator[](Index slot) const { return lists_[slot]; }
  [[nodiscard]] Index storage() const { return lists_.used(); }

  [[nodiscard]] Index built_lists() const { return built_lists_; }
  [[nodiscard]] Index built_entries() const { return built_entries_; }
  [[nodiscard]] bool feeds(Index slot) const { return feeds_.contains(slot); }

  /// Solves in place with the slots from `first` to before `last`. With
  /// kTracked, `pattern` covers the nonzeros of x before and after.
  template <Sweep kSweep, bool kTracked, class Value>
  [[gnu::noinline]] SweepCount solve(Index first, Index last, Value* x, BitSet& pattern,
                                     double zero) const {
    constexpr bool kUp = kSweep == Sweep::ascending;
    const Index first_word = BitSet::word_of(first);
    const Index last_word = BitSet::word_of(last);
    const Index first_block = first_word / BitSet::kBlockWords;
    const Index blocks = BitSet::blocks_for(last) - first_block;
    SweepCount count;
    for (Index b = 0; b < blocks; ++b) {
      const Index block = first_block + (kUp ? b : blocks - 1 - b);
      if (kTracked ? pattern.block_is_empty(block) : feeds_.block_is_empty(block)) continue;
      for (Index k = 0; k < BitSet::kBlockWords; ++k) {
        const Index w = block * BitSet::kBlockWords + (kUp ? k : BitSet::kBlockWords - 1 - k);
        BitSet::Word ahead = feeds_.words()[w];
        if (w <= first_word) ahead &= w < first_word ? 0 : ~(BitSet::bit_of(first) - 1);
        if (w >= last_word) ahead &= w > last_word ? 0 : BitSet::bit_of(last) - 1;
        solve_word<kUp, kTracked>(w, ahead, x, pattern.words(), zero, count);
      }
    }
    return count;
  }

 private:
  void note_built(Index slot, Index entries) {
    feeds_.insert(slot);
    ++built_lists_;
    built_entries_ += entries;
  }

  template <bool kUp, bool kTracked, class Value>
  void solve_word(Index w, BitSet::Word ahead, Value* x, BitSet::Word* pattern, double zero,
                  SweepCount& count) const {
    const auto* extents = lists_.extents();
    const Entry* entries = lists_.items();
    while (const BitSet::Word due = kTracked ? ahead & pattern[w] : ahead) {
      const int bit = kUp ? std::countr_zero(due) : BitSet::kWordBits - 1 - std::countl_zero(due);
      ahead &= kUp ? ~BitSet::Word{1} << bit : (BitSet::Word{1} << bit) - 1;
      const Index slot = w * BitSet::kWordBits + bit;
      const Value source = x[slot];
      if (!is_significant(source, zero)) continue;
      const Entry* entry = entries + extents[slot].begin;
      const Entry* const end = entries + extents[slot].end;
      ++count.slots;
      count.entries += end - entry;
      do {
        const Index target = entry->index;
        x[target] -= entry->value * source;
        if (kTracked) pattern[BitSet::word_of(target)] |= BitSet::bit_of(target);
      } while (++entry != end);
    }
  }

  ListPool<Entry> lists_;
  BitSet feeds_;  ///< Slots whose list is in use and not empty.
  Index built_lists_ = 0;
  Index built_entries_ = 0;
};

}  // namespace infimum::linalg
