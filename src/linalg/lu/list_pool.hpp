#pragma once

#include <algorithm>
#include <new>
#include <span>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::linalg {

/// Many short lists in one array. A list that outgrows its room moves to the end with twice as
/// much, so the holes never exceed the rooms in use. Storage is kept from one reset to the next.
template <class Item>
class ListPool {
 public:
  struct Extent {
    Index begin = 0;
    Index end = 0;
    Index limit = 0;
  };

  void reset(Index lists) {
    extents_.assign(lists, Extent{});
    used_ = 0;
  }

  /// Gives an empty list its room.
  void open(Index list, Index room) {
    const Index begin = allocate(room);
    extents_[list] = {begin, begin, begin + room};
  }
  /// Makes room for `extra` more items; this may move every list in memory.
  void make_room(Index list, Index extra) {
    Extent& extent = extents_[list];
    if (extent.end + extra <= extent.limit) return;
    const Index size = extent.end - extent.begin;
    const Index room = 2 * size + extra + 1;
    const Index begin = allocate(room);
    std::copy_n(items_.data() + extent.begin, size, items_.data() + begin);
    extent = {begin, begin + size, begin + room};
  }
  void push_in_room(Index list, Item item) { items_[extents_[list].end++] = item; }
  void push(Index list, Item item) {
    make_room(list, 1);
    push_in_room(list, item);
  }
  /// Gives back the unused room of the list opened last.
  void trim_last(Index list) { used_ = extents_[list].limit = extents_[list].end; }
  /// Removes an item by moving the list's last one into its place.
  void erase(Index list, Item* item) { *item = items_[--extents_[list].end]; }
  void clear(Index list) { extents_[list].end = extents_[list].begin; }

  [[nodiscard]] Index size(Index list) const { return extents_[list].end - extents_[list].begin; }
  [[nodiscard]] Index used() const { return used_; }
  [[nodiscard]] std::span<Item> operator[](Index list) {
    return {items_.data() + extents_[list].begin, items_.data() + extents_[list].end};
  }
  [[nodiscard]] std::span<const Item> operator[](Index list) const {
    return {items_.data() + extents_[list].begin, items_.data() + extents_[list].end};
  }
  [[nodiscard]] const Extent* extents() const { return extents_.data(); }
  [[nodiscard]] const Item* items() const { return items_.data(); }

 private:
  Index allocate(Index room) {
    const Index begin = used_;
    if (__builtin_add_overflow(begin, room, &used_)) throw std::bad_alloc();
    if (used_ > std::ssize(items_)) items_.resize(static_cast<std::size_t>(used_) + used_ / 8);
    return begin;
  }

  std::vector<Extent> extents_;
  std::vector<Item> items_;
  Index used_ = 0;
};

}  // namespace infimum::linalg
